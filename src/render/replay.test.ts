import { expect, test } from "vitest";
import type { Replay } from "./pass.ts";
import { echo } from "./replay.ts";

function shown(tag: string, props: Record<string, unknown>) {
  const replay = {
    fields: [
      ["address[city]", "Ulm"],
      ["newPassword", "hunter2"],
    ],
    errors: [{ field: "address.city", message: "Too short" }],
  };
  echo(replay as unknown as Replay, tag, props);
  return props;
}

test("a bracketed name gets its text and its error", () => {
  expect(shown("input", { name: "address[city]" })).toMatchObject({ value: "Ulm", "aria-invalid": "true" });
});

test("a password in a text input is not echoed", () => {
  expect(shown("input", { name: "newPassword", type: "text" })).not.toHaveProperty("value");
});

test("a control that sent nothing keeps the server's value, unless that means unticked", () => {
  expect(shown("input", { name: "plan", value: "Basic" }).value).toBe("Basic");
  expect(shown("select", { name: "plan", value: "Basic" }).value).toBe("Basic");
  expect(shown("input", { name: "news", type: "checkbox", checked: true }).checked).toBe(false);
});

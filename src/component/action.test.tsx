import { action, bind, inUrl, local } from "hono-live";
import { expect, test } from "vitest";
import { z } from "zod";
import { createApp } from "../../test/support/app.tsx";
import { modeOf } from "./client-state.ts";

const Box = () => <input type="file" {...bind(Box, "text")} />;
Box.clientState = { text: z.string().default("") };
const save = action(Box, () => {});

test("a key that could never be pressed is an error that names the modifiers", () => {
  for (const key of ["Cmd+k", "Control+k", "Ctrl+", "Ctrl + k", "", undefined])
    expect(() => save.key(key), String(key)).toThrow(/\.key\(\) needs.*Ctrl, Alt, Shift or Meta/);
  expect(() => save.key()).toThrow(/\.key\(\) needs/);
  expect(() => save.key("Enter", "ctrl+shift+K", "+", "Ctrl++", " ", "é")).not.toThrow();
});

test("other modifiers refuse what they can't use", () => {
  expect(() => save.debounce(-1)).toThrow(/milliseconds/);
  expect(() => save.throttle(Number.NaN)).toThrow(/milliseconds/);
  expect(() => save.confirm(undefined)).toThrow(/\.confirm\(\) needs/);
  for (const params of [7, undefined, [1]]) expect(() => save.with(params)).toThrow(/\.with\(\) needs/);
});

test("local and inUrl hold when their schema is refined afterwards, and mark no other use of it", () => {
  const text = z.string();
  expect(modeOf(local(text).max(9).describe("Draft").nullable().default(null))).toBe("local");
  expect(modeOf(inUrl(text).default("").transform(String))).toBe("url");
  expect(modeOf(text.default(""))).toBeUndefined();
  expect(() => local(inUrl(text))).toThrow(/local\(\) needs.*not both/);
  expect(() => inUrl("text")).toThrow(/inUrl\(\) needs a Zod schema/);
});

test("bind on a file input is an error", async () => {
  const { app } = createApp({ components: { Box }, page: () => <Box /> });
  app.onError((error, c) => c.text(error.message, 500));
  expect(await (await app.request("/")).text()).toMatch(/bind\(\) needs.*file/);
});

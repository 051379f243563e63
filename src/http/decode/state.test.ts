import { expect, test } from "vitest";
import { z } from "zod";
import { ActionError } from "../../errors.ts";
import { errorsOf, type FormState, type Input, readInput, withError } from "./index.ts";
import { fieldsOf, type Sent } from "./read.fixture.ts";

const text = z.string().min(1);
const schema = z.object({
  a: text,
  b: text,
  password: z.string().optional(),
  pin: z.string().optional(),
  file: z.file().max(1).optional(),
  items: z.array(z.object({ text })),
});
const empty = { a: "", b: "" };

async function send(sent: Sent, input: Partial<Input>, previous?: FormState) {
  return (
    await readInput(schema, { fields: fieldsOf(sent), whole: true, scripted: true, ...input }, previous)
  ).form;
}
const check = (changed: string) => ({ intent: { type: "validate" }, changed });
const failing = (form: FormState) => errorsOf(form).map((error) => error.field);

test("a check reports touched fields only, and never runs the action", async () => {
  const first = await send(empty, check("b"));
  expect(failing(first)).toEqual(["b"]);
  expect(failing(await send(empty, check("a"), first))).toEqual(["a", "b"]);
  const valid = { fields: fieldsOf({ a: "x", b: "x" }), whole: true, scripted: true, ...check("a") };
  expect(await readInput(schema, valid, undefined)).toMatchObject({ run: false, failed: false });
});

test("a row added after a submit has no errors until it is touched", async () => {
  const sent = { ...empty, "items.0.text": "" };
  const added = await send(sent, { intent: { type: "add", name: "items", count: 1 } }, await send(sent, {}));
  const more = { ...sent, "items.1.text": "" };
  expect(failing(await send(more, check("a"), added))).toEqual(["a", "b", "items.0.text"]);
  expect(failing(await send(more, check("items.1.text"), added))).toContain("items.1.text");
});

test("a removed row takes its errors along, and its index is not used again", async () => {
  const sent = { a: "x", b: "x", "items.0.text": "", "items.1.text": "" };
  const remove = { intent: { type: "remove", name: "items", count: 2, index: 1 } };
  const removed = await send(sent, remove, await send(sent, {}));
  expect(failing(removed)).toEqual(["items.0.text"]);
  // Sent before the page showed the removal.
  const added = await send(sent, { intent: { type: "add", name: "items", count: 2 } }, removed);
  expect(added.rows?.items?.indexes).toEqual([0, 2]);
  expect(failing(added)).toEqual(["items.0.text"]);
});

test("a raised error and a file's error stay until their field changes", async () => {
  const valid = { a: "x", b: "x" };
  const form = withError(await send({ ...valid, file: new File(["xx"], "x") }, {}), "Taken", "a");
  expect(failing(await send(valid, check("b"), form))).toEqual(["file", "a"]);
  expect(failing(await send(valid, check("a"), form))).toEqual(["file"]);
  expect(failing(await send(valid, check("file"), form))).toEqual(["a"]);
});

test("what is known of a row follows its id to a new index, and goes when the row does", async () => {
  const rows = (...ids: string[]) =>
    Object.fromEntries(
      ids.flatMap((id, at) => [
        [`items.${at}.id`, id],
        [`items.${at}.text`, ""],
      ]),
    );
  const first = await send(rows("7", "8", "9"), check("items.1.text"));
  const moved = await send(rows("8", "9"), check("password"), first);
  expect(failing(moved)).toEqual(["items.0.text"]);
  expect(failing(await send(rows("9"), check("password"), moved))).toEqual([]);
});

test("passwords, files and undeclared fields are never kept", async () => {
  const sent = {
    a: "kept",
    password: "x",
    pin: "x",
    "_live.secret.pin": "",
    file: new File(["x"], "x"),
    other: "x",
  };
  expect((await send(sent, { scripted: false })).values).toEqual({ a: ["kept"], items: [] });
  expect((await send(sent, {})).values).toBeUndefined();
});

test.each([null, "add", { type: "add" }, { type: "remove", name: "items", count: 1, index: -1 }])(
  "the intent %j is refused",
  async (intent) => {
    await expect(send(empty, { intent })).rejects.toMatchObject({ code: "bad-form-intent", status: 400 });
  },
);

async function posted(schema: z.ZodType, sent: Sent) {
  return (await readInput(schema, { fields: fieldsOf(sent), whole: true, scripted: false }, undefined)).form;
}

test("an ActionError from a refinement keeps what was typed", async () => {
  const code = z.string().refine(() => {
    throw new ActionError("That code has expired", { field: "code" });
  });
  expect(await posted(z.object({ code, note: text }), { code: "A1", note: "Long" })).toMatchObject({
    errors: [{ field: "code", message: "That code has expired" }],
    values: { code: ["A1"], note: ["Long"] },
  });
});

test("what was typed for a union's other options is kept, but for passwords", async () => {
  const schema = z.discriminatedUnion("by", [
    z.object({ by: z.literal("post"), street: text, key: z.string() }),
    z.object({ by: z.literal("phone"), number: z.int(), key: z.string().meta({ as: "password" }) }),
  ]);
  const { values } = await posted(schema, { by: "post", street: "", number: "12", key: "hunter2" });
  expect(values).toEqual({ by: ["post"], street: [""], number: ["12"] });
});

test("a password that may be left empty is still a password", async () => {
  const orEmpty = z.union([z.string().length(0), z.string().min(12)]);
  const schema = z.object({ password: orEmpty, pin: orEmpty.meta({ as: "password" }), pwd: z.any() });
  expect((await posted(schema, { password: "a", pin: "b", pwd: "c" })).values).toEqual({});
});

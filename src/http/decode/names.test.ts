import fc from "fast-check";
import { expect, test } from "vitest";
import { z } from "zod";
import { LiveError } from "../../errors.ts";
import { type Field, readInput } from "./index.ts";
import { read } from "./read.fixture.ts";

const order = z.object({
  address: z.object({ city: z.string() }).optional(),
  items: z.array(z.object({ text: z.string().min(2) })),
  tags: z.array(z.string()),
});

test("dotted, bracketed and repeated names", async () => {
  const sent = { "address[city]": "Oslo", "items[1].text": "bb", "items.0.text": "aa", "tags[]": ["x", "y"] };
  expect(await read(order, sent)).toEqual({
    address: { city: "Oslo" },
    items: [{ text: "aa" }, { text: "bb" }],
    tags: ["x", "y"],
  });
});

test("gaps between indexes close, and errors keep the names that were sent", async () => {
  expect(await read(order, { "items.10.text": "bb", "items.9.text": "aa" })).toMatchObject({
    items: [{ text: "aa" }, { text: "bb" }],
  });
  expect(await read(order, { "items.3.text": "ok", "items.7.text": "x" })).toEqual({
    errors: { "items.7.text": "Use at least 2 characters" },
  });
});

test.each([
  ["index-too-large", { "items.999999999.text": "x" }],
  ["index-missing", { "items[].text": "x" }],
  ["field-too-deep", { [Array(33).fill("a").join(".")]: "x" }],
  ["too-many-fields", { tags: Array(10_001).fill("x") }],
  ["bad-form-format", { "_live.format": "timeZone=Nowhere" }],
])("%s is refused by name", async (code, sent) => {
  await expect(read(order, sent)).rejects.toMatchObject({ code });
});

test("prototype names are harmless", async () => {
  const schema = z.object({ map: z.record(z.string(), z.unknown()), toString: z.string().optional() });
  const sent = {
    "__proto__.bad": "1",
    "constructor.prototype.bad": "1",
    "map.__proto__.bad": "1",
    "map.a": "1",
  };
  const params = await read(schema, sent, { given: JSON.parse('{"map":{"__proto__":{"bad":1}}}') });
  expect(JSON.stringify(params)).toBe('{"map":{"a":"1"}}');
  expect("bad" in {} || "bad" in (params as { map: object }).map).toBe(false);
});

test("any names and texts give an outcome or a named error", async () => {
  const tree: z.ZodType = z.lazy(() => z.object({ n: z.number().optional(), a: z.array(tree) }));
  const schema = z.object({
    a: z.array(z.object({ n: z.number(), d: z.date().optional(), a: z.set(z.bigint()) })),
    d: z.iso.datetime().nullable(),
    n: z.union([z.number(), z.tuple([z.boolean()], z.date()), z.object({ a: z.enum(["on"]) })]),
    r: z.record(z.string(), z.any()),
    t: tree,
  });
  const key = fc.oneof(
    fc.constantFrom(
      "a",
      "d",
      "n",
      "r",
      "t",
      "0",
      "1",
      "99999",
      "-1",
      "year",
      "__proto__",
      "constructor",
      "length",
    ),
    fc.string({ maxLength: 3 }),
  );
  const name = fc
    .tuple(
      fc.constantFrom("", "", "", "", "_live.row.", "_live.was.", "_live.zone."),
      key,
      fc.array(
        key.chain((part) => fc.constantFrom(`.${part}`, `.${part}`, `[${part}]`)),
        { maxLength: 4 },
      ),
    )
    .map((parts) => parts.flat().join(""));
  const value = fc.oneof(
    fc.constantFrom(
      "",
      "on",
      "1",
      "2026-01-01",
      "9999-12-31T23:59",
      "0000-01-01T00:00Z",
      new File(["x"], "x"),
    ),
    fc.string({ unit: "binary" }),
  );
  const given = fc.option(fc.dictionary(key, fc.jsonValue({ maxDepth: 3 }), { maxKeys: 2 }), {
    nil: undefined,
  });
  const before = Object.getOwnPropertyNames(Object.prototype);
  let outcomes = 0;
  const property = fc.asyncProperty(
    fc.array(fc.tuple(name, value)),
    given,
    async (fields: Field[], given) => {
      try {
        const { form } = await readInput(schema, { fields, given, whole: true, scripted: false }, undefined);
        expect(JSON.parse(JSON.stringify(form)).errors).toEqual(form.errors);
        outcomes++;
      } catch (error) {
        if (!(error instanceof LiveError)) throw error;
        expect(error.status).toBe(400);
      }
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 1500 });
  expect(outcomes).toBeGreaterThan(750);
  expect(Object.getOwnPropertyNames(Object.prototype)).toEqual(before);
});

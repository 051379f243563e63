import { describe, expect, onTestFinished, test } from "vitest";
import { z } from "zod";
import { decodeValue } from "./index.ts";
import { read, type Sent } from "./read.fixture.ts";

async function one(schema: z.ZodType, sent: Sent[string] | undefined, extra: Sent = {}) {
  const result = await read(z.object({ x: schema }), { ...extra, ...(sent !== undefined && { x: sent }) });
  return "errors" in result ? { error: (result.errors as Sent).x } : result.x;
}

const noFile = new File([], "");

describe("empty and absent", () => {
  test.each<[string, z.ZodType, Sent[string] | undefined, unknown]>([
    ["a number", z.number(), "", { error: "Fill in this field" }],
    ["a coerced number", z.coerce.number(), " ", { error: "Fill in this field" }],
    ["a number piped from text", z.string().pipe(z.coerce.number()), "", { error: "Fill in this field" }],
    ["a preprocessed number", z.preprocess((v) => v, z.coerce.number()), "", { error: "Fill in this field" }],
    ["a coerced date", z.coerce.date(), "", { error: "Fill in this field" }],
    ["a missing coerced string", z.coerce.string(), undefined, { error: "Fill in this field" }],
    ["an optional number", z.number().optional(), "", undefined],
    ["a nullish number", z.number().nullish(), "", null],
    ["a default", z.number().default(3), "", 3],
    ["text", z.string(), "", ""],
    ["required text", z.string().min(3), "", { error: "Fill in this field" }],
    ["an optional email", z.email().optional(), " ", undefined],
    ["an email or nothing", z.email().or(z.literal("")), "", ""],
    ["an unticked box", z.boolean().default(true), undefined, false],
    ["a box that must be ticked", z.literal(true), undefined, { error: "Tick this box to continue" }],
    ["an unticked group", z.array(z.enum(["a"])).default(["a"]), undefined, []],
    ["no radio", z.enum(["a"]), undefined, { error: "Choose an option" }],
    ["no nullable radio", z.enum(["a"]).nullable(), undefined, null],
    ["an empty picker", z.file().optional(), noFile, undefined],
    ["an empty required picker", z.file(), noFile, { error: "Choose a file" }],
    ["an empty multiple picker", z.array(z.file()), noFile, []],
  ])("%s", async (_, schema, sent, value) => {
    expect(await one(schema, sent)).toEqual(value);
  });

  test("an optional object left empty is left out, errors and all", async () => {
    const schema = z.object({
      to: z.object({ city: z.string().min(1), on: z.iso.date(), zip: z.int() }).optional(),
    });
    expect(
      await read(schema, { "to.city": "", "to.on.year": "2026", "to.on.day": "", "to.zip": "" }),
    ).toHaveProperty("errors");
    expect(await read(schema, { "to.city": "", "to.on": "", "to.zip": "\u200b" })).toEqual({});
  });

  test("one control says nothing about the others", async () => {
    const schema = z.object({
      q: z.string(),
      on: z.boolean().default(true),
      tags: z.array(z.string()).optional(),
    });
    expect(await read(schema, { q: "" }, { whole: false })).toEqual({ q: "", on: true });
  });
});

describe("values", () => {
  test.each<[string, z.ZodType, Sent[string], unknown]>([
    ["line ends", z.string().max(5), "a\r\nb\rc", "a\nb\nc"],
    ["text in any script", z.string(), " 名前 مرحبا 👩‍👩‍👧 ", " 名前 مرحبا 👩‍👩‍👧 "],
    ["spaces round an email", z.email(), "\u00a0a@example.com ", "a@example.com"],
    ["a hidden field, then its box", z.boolean(), ["false", "on"], true],
    ["false for a coerced boolean", z.coerce.boolean(), "false", false],
    ["a string boolean", z.stringbool(), "on", true],
    ["a numeric literal", z.literal([1, 2]), "2", 2],
    ["a bigint", z.bigint(), "9007199254740993", 9007199254740993n],
    [
      "digits that a number would lose",
      z.number(),
      "9007199254740993",
      { error: "Enter a number with fewer digits" },
    ],
    [
      "a comma with no locale",
      z.coerce.number().optional(),
      "1,5",
      { error: "Enter a number, such as 1234.5" },
    ],
    ["a fraction for an integer", z.int(), "1.5", { error: "Enter a whole number" }],
    ["a separator in an integer", z.int(), "1,200", { error: "Enter a whole number, in digits only" }],
    ["a union", z.union([z.literal("all"), z.number()]), "5", 5],
    ["a set", z.set(z.number()), ["1", "2"], new Set([1, 2])],
    ["a tuple", z.tuple([z.number(), z.string()]), ["1", "2"], [1, "2"]],
    ["the author's transform", z.string().transform((s) => s.split(",")), "1,5", ["1", "5"]],
    ["the author's fallback", z.number().catch(1), "many", 1],
    ["a bad item of a group", z.array(z.enum(["a"])), ["a", "b"], { error: "Choose one of the options" }],
    ["a file for text", z.string(), new File(["x"], "x"), { error: "Enter text" }],
    [
      "a large file",
      z.file().max(2000),
      new File(["x".repeat(2001)], "x"),
      { error: "Choose a file of at most 2 kB" },
    ],
    [
      "a file's type",
      z.file().mime(["image/png", "image/svg+xml", "application/msword"]),
      new File(["x"], "x"),
      { error: "Choose a file of type PNG, SVG, DOC" },
    ],
    ["an async refinement", z.string().refine(async (s) => s !== "me", "Taken"), "me", { error: "Taken" }],
    ["the author's message", z.number("Give your age"), "old", { error: "Give your age" }],
  ])("%s", async (_, schema, sent, value) => {
    expect(await one(schema, sent)).toEqual(value);
  });

  test("the declared locale applies, but not to a control marked plain", async () => {
    const german = { "_live.format": "locale=de-DE" };
    expect(await one(z.number(), "1.234", german)).toBe(1234);
    expect(await one(z.number(), "1.234", { ...german, "_live.plain.x": "" })).toBe(1.234);
    expect(await one(z.number(), "1.5", german)).toEqual({ error: "Enter a number, such as 1234,5" });
  });

  test("a discriminated union reads the chosen option's fields", async () => {
    const schema = z.discriminatedUnion("by", [
      z.object({ by: z.literal("post"), value: z.string() }),
      z.object({ by: z.literal("phone"), value: z.number() }),
    ]);
    expect(await read(schema, { by: "phone", value: "5" })).toEqual({ by: "phone", value: 5 });
    expect(await read(schema, { by: "", value: "5" })).toEqual({ errors: { by: "Choose an option" } });
    const withId = schema.and(z.object({ id: z.int() }));
    expect(await read(withId, { by: "post", value: "5", id: "1" })).toEqual({
      by: "post",
      value: "5",
      id: 1,
    });
  });

  test("the app's own Zod wording is kept", async () => {
    onTestFinished(() => void z.config({ ...z.locales.en(), customError: undefined }));
    z.config(z.locales.de());
    expect(await one(z.string().min(3), "a")).toEqual({ error: expect.stringContaining("Zu klein") });
    z.config({ customError: () => "No" });
    expect(await one(z.string().min(3), "a")).toEqual({ error: "No" });
  });
});

describe("given values", () => {
  test("outrank fields, and are not read as text but for dates and bigints", async () => {
    const schema = z.object({
      id: z.number(),
      at: z.date(),
      big: z.bigint(),
      to: z.object({ a: z.int(), b: z.int() }),
    });
    const given = { id: 1, at: "2026-01-01T00:00:00.000Z", big: "5", to: { a: 1 } };
    expect(await read(schema, { id: "2", "to.a": "2", "to.b": "2" }, { given })).toEqual({
      id: 1,
      at: new Date("2026-01-01"),
      big: 5n,
      to: { a: 1, b: 2 },
    });
    expect(await read(z.object({ id: z.number() }), {}, { given: { id: "1" } })).toHaveProperty("errors.id");
  });

  test("undeclared keys are dropped at every level, from loose and strict objects", async () => {
    const schema = z.looseObject({ rows: z.array(z.strictObject({ a: z.number() })) });
    const given = { admin: true, rows: [{ a: 1, admin: true }] };
    expect(await read(schema, { other: "1", _live: "x" }, { given })).toEqual({ rows: [{ a: 1 }] });
  });
});

test("decodeValue reads a bound control", () => {
  expect(decodeValue(z.number().default(1), ["−2"])).toBe(-2);
  expect(decodeValue(z.number().default(1), [""])).toBeUndefined();
  expect(decodeValue(z.boolean(), ["false"])).toBe(false);
  expect(decodeValue(z.string().default("all"), [""])).toBe("");
  expect(decodeValue(z.array(z.number()), ["1", "2"])).toEqual([1, 2]);
  expect(decodeValue(z.array(z.number()), [])).toEqual([]);
});

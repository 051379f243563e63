import fc from "fast-check";
import { expect, test } from "vitest";
import { readDecimal, writeDecimal } from "./numbers.ts";

test.each([
  [" 42 ", undefined, "42"],
  ["\u00a042\u202f", undefined, "42"],
  ["+7", undefined, "7"],
  ["\u22127.5", undefined, "-7.5"],
  [".5", undefined, "0.5"],
  ["5.", undefined, "5"],
  ["1e3", undefined, "1e3"],
  ["1\u00a0234\u00a0567.5", undefined, "1234567.5"],
  ["１２．５", undefined, "12.5"],
  ["\u200f-١٢٫٥", undefined, "-12.5"],
  ["१२३", undefined, "123"],
  ["1,5", "de-DE", "1.5"],
  ["2.000,00", "de-DE", "2000.00"],
  ["2.000", "de-DE", "2000"],
  ["2 000,5", "de-DE", "2000.5"],
  ["1,234.5", "en-US", "1234.5"],
  ["12,34,567", "en-IN", "1234567"],
  ["1'234.5", "de-CH", "1234.5"],
])("reads %j in %s", (text, locale, value) => {
  expect(readDecimal(text, locale)).toBe(value);
});

test.each([
  ["1,5", undefined],
  ["1,000", undefined],
  ["1,5", "en-US"],
  ["0,500", "en-US"],
  ["1.5", "de-DE"],
  ["1.5", "fr-FR"],
  ["1,2,3", "de-DE"],
  ["1 2", undefined],
  ["0x10", undefined],
  ["Infinity", undefined],
  ["12kg", undefined],
  ["2²", undefined],
  ["--1", undefined],
  ["-", undefined],
  [".", undefined],
  ["e5", undefined],
])("makes no guess at %j in %s", (text, locale) => {
  expect(readDecimal(text, locale)).toBeUndefined();
});

const locales = fc.constantFrom(
  "en-US",
  "de-DE",
  "fr-FR",
  "de-CH",
  "en-IN",
  "ar-EG",
  "fa-IR",
  "sv-SE",
  "es-ES",
  "bn",
);

test("reads numbers as each locale prints them", () => {
  const property = fc.property(fc.integer(), locales, (cents, locale) => {
    expect(Number(readDecimal((cents / 100).toLocaleString(locale), locale))).toBe(cents / 100);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test("reads back any number that it wrote", () => {
  const property = fc.property(
    fc.double({ noNaN: true, noDefaultInfinity: true }),
    locales,
    (value, locale) => {
      expect(Number(readDecimal(writeDecimal(value, locale), locale))).toBe(value + 0);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 500 });
});

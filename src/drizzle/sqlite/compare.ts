import type { Compare } from "../catalog.ts";
import { comparableNumber, DECIMAL, hexOf, shorten, withoutDamage } from "../comparable.ts";

/** One rule for every column: any may hold any type, and affinity converts between text and numbers. */
export const compare: Compare = (value) => {
  if (typeof value === "number") return comparableNumber(value);
  if (typeof value === "bigint") return comparableNumber(Number(value));
  if (value instanceof Uint8Array) return shorten(hexOf(value));
  if (typeof value !== "string") return undefined;
  // NOCASE stops comparing at a NUL, and RTRIM ignores spaces at the end.
  const nul = value.indexOf("\0");
  const text = withoutDamage(nul < 0 ? value : value.slice(0, nul))
    .trimEnd()
    .toLowerCase();
  if (DECIMAL.test(text)) return comparableNumber(Number(text));
  // An infinite number becomes this text in a text column.
  if (text === "inf" || text === "-inf") return text.replace("inf", "Infinity");
  return shorten(text);
};

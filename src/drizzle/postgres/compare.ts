import type { Compare } from "../catalog.ts";
import { comparableNumber, DECIMAL, hexOf, shorten, withoutDamage } from "../comparable.ts";

// PostgreSQL reads a parameter as the column's type, and accepts many spellings. Each rule here takes the
// usual ones, and gives up on the rest, which widens the dependency or the change.

const number: Compare = (value) => {
  if (typeof value === "number") return Number.isFinite(value) ? comparableNumber(value) : undefined;
  const readable = typeof value === "bigint" || (typeof value === "string" && DECIMAL.test(value));
  return readable ? number(Number(value)) : undefined;
};

/** `char(n)` ignores spaces at the end. */
const text: Compare = (value) =>
  typeof value === "string" ? shorten(withoutDamage(value).trimEnd()) : undefined;

/** Beyond ASCII, case depends on the database's locale. */
const caseless: Compare = (value) =>
  typeof value === "string" && /^\p{ASCII}*$/u.test(value) ? text(value.toLowerCase()) : undefined;

const uuid: Compare = (value) =>
  typeof value === "string" ? shorten(value.replace(/[-{}]/g, "").toLowerCase()) : undefined;

const boolean: Compare = (value) => {
  if (value === true || value === "true") return "1";
  return value === false || value === "false" ? "0" : undefined;
};

const bytes: Compare = (value) => (value instanceof Uint8Array ? shorten(hexOf(value)) : undefined);

const MOMENT = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d:\d\d)(?:\.(\d{1,6}))?(?:(Z)|([+-]\d\d)(?::?(\d\d))?)?)?$/;

/** In whole milliseconds, because a `Date` that was read from a row has lost the rest. */
function moment(zoned: boolean): Compare {
  return (value) => {
    const match = typeof value === "string" && MOMENT.exec(value);
    if (!match) return undefined;
    const [, day, time = "00:00:00", fraction = "", utc, hours, minutes = "00"] = match;
    if (zoned && !utc && !hours) return undefined;
    const zone = zoned && hours ? `${hours}:${minutes}` : "Z";
    const milliseconds = Date.parse(`${day}T${time}.${fraction.padEnd(3, "0").slice(0, 3)}${zone}`);
    return Number.isNaN(milliseconds) ? undefined : String(milliseconds);
  };
}

const date: Compare = (value) => (typeof value === "string" ? MOMENT.exec(value)?.[1] : undefined);

/** By the name of the type. Columns of other types are not watched. */
export const COMPARES: ReadonlyMap<string, Compare> = new Map(
  Object.entries({
    int2: number,
    int4: number,
    int8: number,
    numeric: number,
    text,
    varchar: text,
    bpchar: text,
    citext: caseless,
    uuid,
    bool: boolean,
    bytea: bytes,
    date,
    timestamp: moment(false),
    timestamptz: moment(true),
  }),
);

/** For a value in a notification, which went through JSON. */
export function compareSent(compare: Compare | undefined, value: unknown): string | undefined {
  const isHex = compare === bytes && typeof value === "string" && value.startsWith("\\x");
  return compare?.(isHex ? Buffer.from(value.slice(2), "hex") : value);
}

import { instantOf, readStamp, wallTime } from "./dates.ts";
import { type Message, say } from "./messages.ts";
import type { Format } from "./notes.ts";
import { readDecimal, tidy, writeDecimal } from "./numbers.ts";
import { type Check, formatOf, isWhole, type Shape } from "./shape.ts";

export type Reading = { value: unknown; problem?: undefined } | { problem: Message };

export interface TextFormat extends Format {
  /** The instant that the control was rendered with. */
  was?: string;
}

const YES = ["true", "on", "1", "yes"];
const NO = ["false", "off", "0", "no"];

export const readBoolean = (text: string): boolean | undefined => {
  const word = text.trim().toLowerCase();
  return YES.includes(word) ? true : NO.includes(word) ? false : undefined;
};

/** Whether the schema is a boolean, or `z.literal(true)` for a box that must be ticked. */
export const isTick = (shape: Shape): boolean =>
  shape.kind === "boolean" ||
  (shape.kind === "choice" &&
    shape.values.length > 0 &&
    shape.values.every((value) => typeof value === "boolean"));

/** Free text keeps its spaces; everything else is empty when it holds nothing but spaces. */
export function isBlank(shape: Shape, text: string): boolean {
  const free = (shape.kind === "string" && !formatOf(shape)) || shape.kind === "unknown";
  return (free ? text : tidy(text)) === "";
}

/** What an empty control means. */
export function blankOf(shape: Shape): unknown {
  if (shape.nullable) return null;
  if (shape.emptyText) return "";
  if (shape.optional) return undefined;
  return shape.kind === "string" || shape.kind === "unknown" ? "" : undefined;
}

/** One value from text that isn't blank. */
export function readText(shape: Shape, text: string, format: TextFormat): Reading {
  if (isTick(shape)) {
    const value = readBoolean(text);
    return value === undefined ? { problem: say("boolean") } : { value };
  }
  switch (shape.kind) {
    case "number":
      return readNumber(text, format.locale, isWhole(shape));
    case "bigint": {
      const digits = /^(-?\d{1,1000})(\.0+)?$/.exec(readDecimal(text, format.locale) ?? "")?.[1];
      return digits === undefined ? { problem: say("integer") } : { value: BigInt(digits) };
    }
    case "date":
      return readInstant(tidyDate(text), format);
    case "choice": {
      const match = (wanted: string): unknown => shape.values.find((value) => String(value) === wanted);
      const value = match(text) ?? match(tidy(text));
      return value === undefined ? { problem: say("choice") } : { value };
    }
    case "string":
      return readString(text, formatOf(shape), format);
    case "file":
      return { problem: say("requiredFile") };
    case "unknown":
      return { value: text };
    default:
      return { problem: say("invalid") };
  }
}

function readNumber(text: string, locale: string | undefined, whole: boolean): Reading {
  const decimal = readDecimal(text, locale);
  if (decimal === undefined) {
    return { problem: whole ? say("wholeDigits") : say("number", { example: writeDecimal(1234.5, locale) }) };
  }
  const value = Number(decimal);
  const rounded = /^-?\d+$/.test(decimal) && Number.isFinite(value) && !Number.isSafeInteger(value);
  if (!Number.isFinite(value) || (rounded && String(value) !== decimal)) return { problem: say("digits") };
  return { value: value === 0 ? 0 : value };
}

const two = (digits: string | number): string => String(digits).padStart(2, "0");

/** `9:30` and `2:30 pm` on the 24-hour clock, and an offset with its colon. */
function tidyTime(text: string): string {
  return text
    .replace(/^(0?[1-9]|1[0-2])((?::\d\d){0,2}) ?([ap])\.?m\.?$/i, (_, hour, rest, half) => {
      return `${(hour % 12) + (half.toLowerCase() === "p" ? 12 : 0)}${rest || ":00"}`;
    })
    .replace(/^\d:/, "0$&")
    .replace(/(?<=\d) ?(z|utc)$/i, "Z")
    .replace(/(?<=\d) ?([+-]\d\d):?(\d\d)?$/, (_, hours, minutes = "00") => `${hours}:${minutes}`);
}

/** With the year first, a date has one meaning however it is spelt. 01/02/2026 has two, and is left alone. */
function tidyDate(text: string): string {
  return tidy(text)
    .replace(/^(\d{4})([-/.])(\d\d?)\2(\d\d?)(?!\d)/, (_, y, _mark, m, d) => `${y}-${two(m)}-${two(d)}`)
    .replace(/^([\d-]{10})(?:T| +)(\d\d?(?::| ?[ap]).*)/i, (_, date, time) => `${date}T${tidyTime(time)}`);
}

function readInstant(text: string, { timeZone, was }: TextFormat): Reading {
  const stamp = readStamp(/^\d{4}-\d\d$/.test(text) ? `${text}-01` : text);
  if (!stamp) return { problem: say(text.includes(":") ? "datetime" : "date") };
  const { date, time, offset } = stamp;
  if (offset) return { value: new Date(`${date}T${time}${offset}`) };
  // A calendar date is midnight UTC in every zone.
  const zone = time ? timeZone : "UTC";
  if (zone === undefined) return { problem: say("zone") };
  // A control shows less than an instant holds, so an unchanged one gives back the original.
  const shown = time ? `${date}T${time}` : text;
  if (was && readStamp(was)?.offset && wallTime(new Date(was), zone).startsWith(shown)) {
    return { value: new Date(was) };
  }
  const value = instantOf(`${date}T${time ?? "00:00"}`, zone);
  return value ? { value } : { problem: say("skippedTime", { timeZone: zone }) };
}

function readString(text: string, check: Check | undefined, format: TextFormat): Reading {
  if (!check) return { value: text };
  if (check.format === "date") return { value: tidyDate(text) };
  if (check.format === "time") return { value: toPrecision(tidyTime(tidy(text)), check) };
  // The zero in "+49 (0)30" is not dialled from abroad, so that spelling is left to fail.
  if (check.format === "e164") return { value: tidy(text).replace(/\(([1-9]\d*)\)|[ .-]/g, "$1") };
  // Copied addresses often come with invisible marks round them.
  if (check.format !== "datetime")
    return { value: text.replace(/^[\s\p{Cf}]+|(?<![\s\p{Cf}])[\s\p{Cf}]+$/gu, "") };
  const stamp = readStamp(tidyDate(text));
  if (!stamp?.time) return { problem: say("datetime") };
  if (stamp.offset) return { value: `${stamp.date}T${stamp.time}${stamp.offset}` };
  if (check.local && !format.was) return { value: `${stamp.date}T${toPrecision(stamp.time, check)}` };
  const reading = readInstant(tidyDate(text), format);
  if (reading.problem) return reading;
  const iso = (reading.value as Date).toISOString();
  if (format.was && new Date(format.was).toJSON() === iso) return { value: format.was };
  return { value: `${iso.slice(0, 11)}${toPrecision(iso.slice(11, -1), check)}Z` };
}

/** Browsers leave out zero seconds, which a schema with a `precision` insists on. */
function toPrecision(time: string, { precision }: Check): string {
  const [, minutes, seconds = "00", fraction = ""] = /^(\d\d:\d\d)(?::(\d\d)(?:\.(\d+))?)?$/.exec(time) ?? [];
  if (precision == null || minutes === undefined) return time;
  const digits = fraction.replace(/0+$/, "").padEnd(precision, "0");
  if (precision < 0 && seconds === "00" && digits === "") return minutes;
  return `${minutes}:${seconds}${digits && `.${digits}`}`;
}

export const DATE_PARTS = ["year", "month", "day", "hour", "minute"] as const;

/** The text that a date's or time's selects spell together. */
export function joinParts(parts: ReadonlyMap<string, string>): Reading {
  const texts = [...parts.values()].map(tidy);
  if (texts.every((text) => text === "")) return { value: "" };
  if (texts.includes("")) return { problem: say("dateParts") };
  const spell = (keys: string[], separator: string): string =>
    keys
      .filter((key) => parts.has(key))
      .map((key) => tidy(parts.get(key) ?? "").padStart(2, "0"))
      .join(separator);
  const [date, time] = [spell(["year", "month", "day"], "-"), spell(["hour", "minute"], ":")];
  if (parts.has("day") && !readStamp(date)) return { problem: say("dateUnreal") };
  return { value: date && time ? `${date}T${time}` : date || time };
}

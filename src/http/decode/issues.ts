import type { core } from "zod";
import { wallTime } from "./dates.ts";
import { type Message, say } from "./messages.ts";
import type { Format } from "./notes.ts";
import { writeDecimal } from "./numbers.ts";

type Issue = core.$ZodRawIssue;

/** Whether the app has worded this issue through `z.config`, with `customError` or a locale but English. */
export function isConfigured(issue: Issue): boolean {
  const config = (globalThis as { __zod_globalConfig?: core.$ZodConfig }).__zod_globalConfig;
  if (config?.customError?.(issue) != null) return true;
  const sample = config?.localeError?.({ code: "custom", input: undefined });
  return sample != null && sample !== "Invalid input";
}

/** One of Zod's issues, in words for the person who filled in the form. */
export function describe(issue: Issue, format: Format): Message {
  const { locale } = format;
  const empty = issue.input === undefined || issue.input === null || issue.input === "";
  switch (issue.code) {
    case "invalid_type":
      if (issue.expected === "file") return say("requiredFile");
      if (issue.expected === "boolean") return say(empty ? "requiredChoice" : "boolean");
      if (empty) return say("required");
      if (issue.expected === "int" || issue.expected === "bigint") return say("integer");
      if (issue.expected === "number") return say("number", { example: writeDecimal(1234.5, locale) });
      return say(issue.expected === "date" ? "date" : issue.expected === "string" ? "text" : "invalid");
    case "invalid_value":
      if ((issue.inst?._zod.def as { check?: string })?.check === "mime_type")
        return say("fileType", { types: [...new Set(issue.values.map(String).map(typeName))].join(", ") });
      if (issue.values.length === 1 && issue.values[0] === true) return say("requiredTick");
      return say(empty ? "requiredChoice" : "choice");
    case "invalid_union":
      return say("discriminator" in issue ? "requiredChoice" : empty ? "required" : "invalid");
    case "invalid_format":
      return empty ? say("required") : misformatted(issue);
    case "too_small":
      return empty ? say("required") : tooSmall(issue, limit(issue.minimum, issue.origin, format));
    case "too_big":
      return tooBig(issue, limit(issue.maximum, issue.origin, format));
    case "not_multiple_of":
      return say("step", { step: writeDecimal(issue.divisor, locale) });
    default:
      return say(empty ? "required" : "invalid");
  }
}

/** Types whose subtype is not what people call them. */
const TYPE_NAMES: Record<string, string> = {
  "text/plain": "TXT",
  "audio/mpeg": "MP3",
  "video/quicktime": "MOV",
  "application/msword": "DOC",
  "application/vnd.ms-excel": "XLS",
  "application/vnd.openxmlformats-officedocument.wordprocessingml.document": "DOCX",
  "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet": "XLSX",
  "application/vnd.openxmlformats-officedocument.presentationml.presentation": "PPTX",
};

const typeName = (mime: string): string =>
  TYPE_NAMES[mime] ?? /\/(\w+)(\+xml)?$/.exec(mime)?.[1]?.toUpperCase() ?? mime;

function misformatted(issue: Issue & { format: string }): Message {
  switch (issue.format) {
    case "email":
    case "url":
    case "date":
    case "time":
    case "datetime":
      return say(issue.format);
    case "e164":
      return say("phone");
    case "starts_with":
      return say("startsWith", { text: String(issue.prefix) });
    case "ends_with":
      return say("endsWith", { text: String(issue.suffix) });
    case "includes":
      return say("includes", { text: String(issue.includes) });
    default:
      return say("pattern");
  }
}

function limit(value: number | bigint, origin: string, { locale, timeZone }: Format): string | number {
  if (origin === "date") return moment(new Date(Number(value)), timeZone);
  if (origin === "file") return bytes(Number(value), locale);
  return Number.isInteger(value) ? Number(value) : writeDecimal(value, locale);
}

/** As the form's controls show it. Midnight UTC with no zone is a calendar date. */
function moment(instant: Date, timeZone: string | undefined): string {
  const shown = wallTime(instant, timeZone ?? "UTC")
    .slice(0, 16)
    .replace("T", " ");
  if (timeZone !== undefined) return shown;
  return shown.endsWith("00:00") ? shown.slice(0, 10) : `${shown} UTC`;
}

function bytes(size: number, locale: string | undefined): string {
  const base = size % 1024 === 0 && size % 1000 !== 0 ? 1024 : 1000;
  const power = [3, 2, 1].find((power) => size >= base ** power) ?? 0;
  const amount = Math.floor((size / base ** power) * 10) / 10;
  return `${writeDecimal(amount, locale)} ${["bytes", "kB", "MB", "GB"][power]}`;
}

function tooSmall({ origin, exact, inclusive }: Issue, min: string | number): Message {
  if (origin === "string") return exact ? say("length", { length: min }) : say("minLength", { min });
  if (origin === "array" || origin === "set") return say("minItems", { min });
  if (origin === "file") return say("minSize", { min });
  if (origin === "date") return say(inclusive ? "minDate" : "after", { min });
  return say(inclusive ? "min" : "above", { min });
}

function tooBig({ origin, exact, inclusive }: Issue, max: string | number): Message {
  if (origin === "string") return exact ? say("length", { length: max }) : say("maxLength", { max });
  if (origin === "array" || origin === "set") return say("maxItems", { max });
  if (origin === "file") return say("maxSize", { max });
  if (origin === "date") return say(inclusive ? "maxDate" : "before", { max });
  return say(inclusive ? "max" : "below", { max });
}

import { readStamp, wallTime } from "../http/decode/dates.ts";
import type { Format } from "../http/decode/notes.ts";
import { writeDecimal } from "../http/decode/numbers.ts";
import { formatOf, type Shape } from "../http/decode/shape.ts";

const LENGTHS: Record<string, number> = { month: 7, date: 10, "datetime-local": 16 };

/** Whether the field is a moment, which needs a zone to be shown, and not a date or time on a calendar. */
export function isInstant(shape: Shape): boolean {
  const check = formatOf(shape);
  return shape.kind === "date" || (check?.format === "datetime" && !check.local);
}

export function toInstant(data: unknown): Date | undefined {
  const stamp = typeof data === "string" ? readStamp(data) : undefined;
  const date = stamp && (stamp.offset || !stamp.time) ? new Date(data as string) : data;
  return date instanceof Date && !Number.isNaN(date.getTime()) ? date : undefined;
}

/** A value as the text of a control of this type. The decoder reads it back unchanged. */
export function writeValue(shape: Shape, data: unknown, type: string, { locale, timeZone }: Format): string {
  if (data === undefined || data === null || data instanceof Blob) return "";
  const isMoment = data instanceof Date || isInstant(shape) || formatOf(shape)?.format === "datetime";
  const instant = isMoment ? toInstant(data) : undefined;
  if (instant) {
    const length = formatOf(shape)?.format === "date" ? LENGTHS.date : LENGTHS[type];
    if (length === undefined) return typeof data === "string" ? data : instant.toISOString();
    return wallTime(instant, length > 10 ? (timeZone ?? "UTC") : "UTC").slice(0, length);
  }
  if (data instanceof Date) return "";
  if (shape.kind !== "number" && shape.kind !== "bigint") return String(data);
  return writeDecimal(String(data), locale);
}

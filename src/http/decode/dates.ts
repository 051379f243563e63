import { badFormat } from "../../errors/form-input.ts";

const DAY = 86_400_000;
const STAMP = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d)(:\d\d(?:\.\d{1,9})?)?(Z|[+-]\d\d:\d\d)?)?$/;
const clocks = new Map<string, Intl.DateTimeFormat>();

export interface Stamp {
  date: string;
  /** With its seconds, if they were written. */
  time?: string;
  offset?: string;
}

/** The parts of an ISO 8601 date or date and time, if the calendar has it. */
export function readStamp(text: string): Stamp | undefined {
  const [, date, minutes, seconds = "", offset] = STAMP.exec(text) ?? [];
  if (date === undefined) return undefined;
  const time = minutes && minutes + seconds;
  const local = `${date}T${time ?? "00:00"}`;
  // Date rolls 30 February over into March.
  if (!new Date(`${local}Z`).toJSON()?.startsWith(date)) return undefined;
  return Number.isNaN(Date.parse(local + (offset ?? "Z"))) ? undefined : { date, time, offset };
}

function clockOf(timeZone: string): Intl.DateTimeFormat {
  let clock = clocks.get(timeZone);
  if (!clock) {
    try {
      clock = new Intl.DateTimeFormat("en-US", { timeZone, timeZoneName: "longOffset" });
    } catch {
      throw badFormat();
    }
    // Zones come from requests.
    if (clocks.size >= 600) clocks.clear();
    clocks.set(timeZone, clock);
  }
  return clock;
}

function offsetAt(instant: number, timeZone: string): number {
  const [, sign, hours = 0, minutes = 0, seconds = 0] =
    /GMT([+−-])(\d\d):(\d\d)(?::(\d\d))?/.exec(clockOf(timeZone).format(instant)) ?? [];
  return (sign === "+" ? 1000 : -1000) * (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds));
}

/** What a clock in the zone shows at the instant, as `2026-03-01T09:30:00.000`. */
export function wallTime(instant: Date, timeZone: string): string {
  return new Date(instant.getTime() + offsetAt(instant.getTime(), timeZone)).toISOString().slice(0, -1);
}

/** When a clock in the zone shows this time: the first of two when clocks go back, nothing when they skip it. */
export function instantOf(wall: string, timeZone: string): Date | undefined {
  const shown = Date.parse(`${wall}Z`);
  const found = [shown - DAY, shown + DAY]
    .map((near) => shown - offsetAt(near, timeZone))
    .find((instant) => instant + offsetAt(instant, timeZone) === shown);
  return found === undefined ? undefined : new Date(found);
}

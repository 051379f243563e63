import fc from "fast-check";
import { expect, test } from "vitest";
import { z } from "zod";
import { instantOf, wallTime } from "./dates.ts";
import { read } from "./read.fixture.ts";

const at = z.object({ at: z.date() });
const berlin = { "_live.format": "timeZone=Europe/Berlin" };

test("a calendar date is the same in every zone", async () => {
  const auckland = { "_live.format": "timeZone=Pacific/Auckland", at: " 2026-03-01 " };
  expect(await read(z.object({ at: z.iso.date() }), auckland)).toEqual({ at: "2026-03-01" });
  expect(await read(at, auckland)).toEqual({ at: new Date("2026-03-01T00:00Z") });
});

test("a local time is read in the declared zone, and refused without one", async () => {
  expect(await read(at, { ...berlin, at: "2026-07-01T12:00" })).toEqual({
    at: new Date("2026-07-01T10:00Z"),
  });
  expect(await read(z.object({ at: z.iso.datetime() }), { ...berlin, at: "2026-01-01 12:00" })).toEqual({
    at: "2026-01-01T11:00:00.000Z",
  });
  expect(await read(at, { at: "2026-07-01T12:00" })).toEqual({
    errors: { at: expect.stringContaining("offset") },
  });
  expect(await read(at, { at: "2026-07-01T12:00-03:00" })).toEqual({ at: new Date("2026-07-01T15:00Z") });
});

test("a time that the clocks skip is an error, and one that they repeat is the first", async () => {
  expect(await read(at, { ...berlin, at: "2026-03-29T02:30" })).toEqual({
    errors: { at: "Choose another time: clocks in Europe/Berlin skip this one" },
  });
  expect(await read(at, { ...berlin, at: "2026-10-25T02:30" })).toEqual({
    at: new Date("2026-10-25T00:30Z"),
  });
});

test("an unchanged control gives back its instant, to the millisecond and in a repeated hour", async () => {
  const was = { ...berlin, "_live.was.at": "2026-10-25T01:30:12.345Z" };
  expect(await read(at, { ...was, at: "2026-10-25T02:30" })).toEqual({
    at: new Date("2026-10-25T01:30:12.345Z"),
  });
  expect(await read(at, { ...was, at: "2026-10-25T09:00" })).toEqual({ at: new Date("2026-10-25T08:00Z") });
});

test.each(["01/02/2026", "2026-02-30", "tomorrow", "2026-13-01", "5"])("%s is not a date", async (text) => {
  for (const schema of [z.date(), z.coerce.date(), z.iso.date()]) {
    expect(await read(z.object({ at: schema }), { at: text })).toEqual({
      errors: { at: "Enter a real date as year-month-day, such as 2026-03-27" },
    });
  }
});

test("times get the seconds that their schema wants", async () => {
  const schema = z.object({
    a: z.iso.time(),
    b: z.iso.time({ precision: 0 }),
    c: z.iso.datetime({ local: true }),
  });
  expect(await read(schema, { a: "9:30", b: "09:30", c: "2026-01-01T09:30" })).toEqual({
    a: "09:30",
    b: "09:30:00",
    c: "2026-01-01T09:30",
  });
});

test("selects spell a date together", async () => {
  const schema = z.object({ on: z.iso.date().nullable() });
  const send = (year: string, month: string, day: string) =>
    read(schema, { "on.year": year, "on.month": month, "on.day": day });
  expect(await send("2024", "2", "29")).toEqual({ on: "2024-02-29" });
  expect(await send("", "", "")).toEqual({ on: null });
  expect(await send("2026", "2", "29")).toEqual({ errors: { on: "Choose a date that exists" } });
  expect(await send("2026", "", "1")).toEqual({ errors: { on: "Choose every part" } });
});

test("any instant's wall time leads back to an instant with that wall time", () => {
  const zones = fc.constantFrom(
    "UTC",
    "America/St_Johns",
    "Australia/Lord_Howe",
    "Pacific/Apia",
    "Africa/Monrovia",
  );
  const dates = fc.date({ min: new Date("1900-01-01"), max: new Date("2100-01-01"), noInvalidDate: true });
  const property = fc.property(dates, zones, (date, zone) => {
    const wall = wallTime(date, zone);
    expect(wallTime(instantOf(wall, zone) as Date, zone)).toBe(wall);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test.each([
  ["2026-03-27T14:30:00+0100", "13:30"],
  ["2026-03-27 14:30 -05:00", "19:30"],
  ["2026-03-27 14:30:00+02", "12:30"],
  ["2026-03-27t14:30z", "14:30"],
  ["2026/3/27 4:30 UTC", "04:30"],
  ["2026-03-27 2:30\u202fPM", "13:30"],
])("%s is %s in UTC", async (text, time) => {
  expect(await read(at, { ...berlin, at: text })).toEqual({ at: new Date(`2026-03-27T${time}Z`) });
});

test.each([
  ["2:30 pm", "14:30"],
  ["12:05 a.m.", "00:05"],
  ["12PM", "12:00"],
  ["13:00 pm", undefined],
  ["9-10", undefined],
])("the time %s is %s", async (text, at) => {
  expect(await read(z.object({ at: z.iso.time() }), { at: text })).toEqual(
    at ? { at } : { errors: { at: "Enter a time, such as 14:30" } },
  );
});

test("a limit is worded as the form's controls show it", async () => {
  const from = (limit: string) => z.object({ at: z.date().min(new Date(limit)) });
  const early = { at: "2020-01-01" };
  expect([
    await read(from("2026-07-01T10:00Z"), { ...berlin, ...early }),
    await read(from("2026-07-01T10:00Z"), early),
    await read(from("2026-07-01"), early),
  ]).toEqual(
    ["2026-07-01 12:00", "2026-07-01 10:00 UTC", "2026-07-01"].map((min) => ({
      errors: { at: `Enter ${min} or later` },
    })),
  );
});

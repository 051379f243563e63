import { action } from "hono-live";
import { createForm } from "hono-live/forms";
import { expect, onTestFinished, test, vi } from "vitest";
import { z } from "zod";
import { createApp } from "../../support/app.tsx";
import { idle, listen, open } from "../harness.ts";
import { control, entries, formSite, messages, WAYS } from "./site.fixture.tsx";

const amounts = z.object({ a: z.number(), b: z.number(), c: z.number().nullable(), d: z.number() });
const amountFields = (f) => ["a", "b", "c", "d"].map((name) => <f.Field name={name} />);

async function fill(page, texts) {
  for (const [name, text] of Object.entries(texts)) await control(page, name).fill(text);
}

test.each(WAYS)("a decimal comma is read by the declared locale, and empty is not zero: %s", async (way) => {
  const { page, save, saved } = await formSite({
    way,
    schema: amounts,
    fields: amountFields,
    build: createForm({ locale: "de-DE" }),
    formProps: { novalidate: true },
    browser: { locale: "en-US" },
  });
  await fill(page, { a: "1.5", b: "", c: "zwölf €", d: "1,5" });
  await save();
  const expected = "Enter a number, such as 1234,5";
  expect(await messages(page)).toEqual({ a: expected, b: "Fill in this field", c: expected });
  expect(await entries(page)).toEqual(["a=1.5", "b=", "c=zwölf €", "d=1,5"]);
  await fill(page, { a: "2.000,00", b: "\u00a0\u22121\u202f234,5 ", c: " ", d: "+١,٥" });
  await save();
  expect(saved).toEqual([{ a: 2000, b: -1234.5, c: null, d: 1.5 }]);
});

test.each([undefined, "de-DE"])(
  "a patch after the separator leaves the draft alone (locale: %s)",
  async (locale) => {
    let a = 7;
    const { page, patch, save, saved } = await formSite({
      schema: amounts.pick({ a: true }),
      fields: (f) => <f.Field name="a" />,
      values: () => ({ a: a++ }),
      build: createForm({ locale }),
      formProps: { validate: "input" },
    });
    await control(page, "a").clear();
    await page.keyboard.type(locale ? "1," : "1.");
    await patch();
    await page.keyboard.type("5");
    await save();
    expect(saved).toEqual([{ a: 1.5 }]);
  },
);

test("with no locale, a comma that a number input would drop is kept, and is an error", async () => {
  const { page, save, saved } = await formSite({
    schema: amounts.pick({ a: true, b: true }),
    fields: (f) => [<f.Field name="a" />, <f.Field name="b" />],
    values: { b: 70 },
    browser: { locale: "de-DE" },
  });
  await control(page, "a").pressSequentially("1,5");
  await page.keyboard.press("Tab");
  await page.keyboard.insertText("2.000,00");
  await save();
  const expected = "Enter a number, such as 1234.5";
  expect(await messages(page)).toEqual({ a: expected, b: expected });
  expect(await entries(page)).toEqual(["a=1,5", "b=2.000,00"]);
  await fill(page, { a: "1.5", b: "2000" });
  await save();
  expect(saved).toEqual([{ a: 1.5, b: 2000 }]);
  expect(await page.getByRole("spinbutton").count()).toBe(2);
});

test("a number or date that the browser can't read is an error, not an empty field", async () => {
  const { page, save, saved } = await formSite({
    schema: z.object({ count: z.int().nullable(), due: z.iso.date().nullable(), month: z.string() }),
    fields: (f) => [
      <f.Field name="count" as="number" />,
      <f.Field name="due" />,
      <f.Field name="month" as="month" />,
    ],
    formProps: { validate: "blur" },
  });
  await control(page, "count").pressSequentially("1-2");
  await control(page, "due").pressSequentially("02302026");
  await control(page, "month").pressSequentially("3");
  await save();
  const date = "Enter a complete date that exists";
  expect(await messages(page)).toEqual({ count: "Enter a number", due: date, month: date });
  const kept = await page
    .locator("[aria-invalid]")
    .evaluateAll((all) => all.map((one) => one.validity.badInput));
  expect([kept, saved]).toEqual([[true, true, true], []]);
});

test.each(WAYS)("dates don't drift when server, form and browser are in different zones: %s", async (way) => {
  vi.stubEnv("TZ", "Pacific/Kiritimati");
  onTestFinished(vi.unstubAllEnvs);
  expect(new Date("2026-01-01").getTimezoneOffset()).toBe(-14 * 60);
  const first = {
    day: "2026-03-29",
    dayAsDate: new Date("2026-01-01"),
    dayInSelects: "2028-02-29",
    // The second time that Berlin's clocks show 02:30 that night.
    moment: new Date("2026-10-25T01:30:12.345Z"),
    momentInSelects: new Date("2026-12-31T23:07:30Z"),
    stamp: "2026-06-01T09:00:00+05:30",
  };
  const { page, save, saved } = await formSite({
    way,
    schema: z.object({
      day: z.iso.date(),
      dayAsDate: z.date(),
      dayInSelects: z.iso.date(),
      moment: z.date(),
      momentInSelects: z.date(),
      stamp: z.iso.datetime({ offset: true }),
    }),
    fields: (f) => [
      ["day", "moment", "stamp"].map((name) => <f.Field name={name} />),
      <f.Field name="dayAsDate" as="date" />,
      <f.Field name="dayInSelects" as="dateSelect" />,
      <f.Field name="momentInSelects" as="dateSelect" minuteStep={15} />,
    ],
    values: (last) => last ?? first,
    build: createForm({ timeZone: "Europe/Berlin" }),
    browser: { timezoneId: "America/Los_Angeles" },
  });
  for (let time = 0; time < 3; time++) await save();
  expect(saved).toEqual([first, first, first]);

  await control(page, "moment").fill("2026-03-29T02:30");
  await save();
  expect(await messages(page)).toEqual({
    moment: "Choose another time: clocks in Europe/Berlin skip this one",
  });
  await control(page, "moment").fill("2026-03-29T03:30");
  await save();
  expect(saved[3]).toEqual({ ...first, moment: new Date("2026-03-29T01:30Z") });
});

test.each(WAYS)(
  "dotted, indexed and repeated names are read, and a huge index is refused: %s",
  async (way) => {
    const names = [
      "who.name",
      "rows[7][n]",
      "rows.2.n",
      "tags",
      "tags[]",
      "__proto__.admin",
      "constructor.name",
    ];
    const { page, save, saved, errors } = await formSite({
      way,
      schema: z.object({
        who: z.object({ name: z.string() }),
        rows: z.array(z.object({ n: z.int().max(5) })),
        tags: z.array(z.string()),
      }),
      fields: () => [
        names.map((name, index) => <input name={name} value={index} />),
        <button type="submit" id="huge" name="rows.99999999999.n" value="1" />,
      ],
    });
    await control(page, "rows[7][n]").fill("6");
    await save();
    expect(await page.getByRole("alert").textContent()).toBe("N: Enter 5 or less");
    await control(page, "rows[7][n]").fill("1");
    await save();
    expect(saved).toEqual([{ who: { name: "0" }, rows: [{ n: 2 }, { n: 1 }], tags: ["3", "4"] }]);
    expect({}.admin).toBeUndefined();
    expect(await save("#huge")).toBe(400);
    expect(await page.textContent("body")).toContain('"rows.99999999999" has an index above 9999');
    expect(errors).toEqual([]);
  },
);

test("nothing that is typed or pasted into a number input is dropped", async () => {
  const { page, save, saved } = await formSite({
    schema: amounts,
    fields: amountFields,
  });
  for (const [name, pasted] of Object.entries({ a: "−5", b: "٤٢", c: "1/2" })) {
    await control(page, name).focus();
    await page.keyboard.insertText(pasted);
  }
  await control(page, "d").pressSequentially("1.200.000");
  await save();
  const expected = "Enter a number, such as 1234.5";
  expect(await messages(page)).toEqual({ c: expected, d: expected });
  await fill(page, { c: "0.5", d: "1 200 000" });
  await save();
  expect(saved).toEqual([{ a: -5, b: 42, c: 0.5, d: 1_200_000 }]);
});

test("a lone control that the browser can't read doesn't clear its value", async () => {
  const saved = [];
  function Stock() {
    return <input type="number" name="count" onBlur={Stock.actions.save} />;
  }
  Stock.actions = {
    save: action(Stock, z.object({ count: z.int().nullable() }), ({ params }) => saved.push(params.count)),
  };
  const page = await open(
    (await listen(createApp({ components: { Stock }, page: () => <Stock /> }).app)).url,
  );
  for (const typed of ["1-2", "3"]) {
    await control(page, "count").clear();
    await page.keyboard.type(typed);
    await control(page, "count").blur();
    await idle(page);
  }
  expect(saved).toEqual([3]);
});

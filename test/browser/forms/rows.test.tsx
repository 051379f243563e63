import { action } from "hono-live";
import { form } from "hono-live/forms";
import { expect, test } from "vitest";
import { z } from "zod";
import { createApp } from "../../support/app.tsx";
import { idle, listen, open } from "../harness.ts";
import { control, entries, file, focused, formSite, messages, violations, WAYS } from "./site.fixture.tsx";

const Item = z.object({
  id: z.int().optional(),
  text: z.string().min(3),
  done: z.boolean(),
  scan: z.file().optional(),
});
const schema = z.object({ items: z.array(Item).min(1).max(4) });
const fields = (f) => (
  <f.Each name="items">
    {(row) => [
      <row.Field name="id" as="hidden" />,
      <row.Field name="text" />,
      <row.Field name="done" />,
      <row.Field name="scan" />,
    ]}
  </f.Each>
);
const stored = () => ["one", "two", "three"].map((text, index) => ({ id: index + 1, text, done: false }));
const SHORT = "Use at least 3 characters";

/** Each row as the user sees it: its text, tick, file and message. */
const rowsOf = (page) =>
  expect.poll(() =>
    page
      .locator("[data-part=row]")
      .evaluateAll((rows) =>
        rows.map((row) =>
          [
            row.querySelector("[type=text]").value,
            row.querySelector("[type=checkbox]").checked && "ticked",
            row.querySelector("[type=file]").files[0]?.name,
            row.querySelector("[data-part=error]")?.textContent,
          ]
            .filter(Boolean)
            .join(", "),
        ),
      ),
  );

const remove = (page, number) => page.getByRole("button", { name: `Remove row ${number} of Items` }).click();

test("typed text, files and errors stay with their row as others are added and removed", async () => {
  const { page, save, patch, saved } = await formSite({
    schema,
    fields,
    values: (last) => ({ items: last?.items.map((item) => ({ ...item, id: item.id ?? 9 })) ?? stored() }),
    formProps: { novalidate: true },
  });
  await control(page, "items.1.text").fill("2");
  await control(page, "items.2.scan").setInputFiles(file("three.txt"));
  await control(page, "items.2.done").check();
  await save();
  await page.click("[data-part=add]");
  await focused(page).toBe("items.3.text");
  await page.keyboard.type("four");
  expect(await page.isDisabled("[data-part=add]")).toBe(true);
  await remove(page, 1);
  await focused(page).toBe("Add");
  await patch();
  await rowsOf(page).toEqual([`2, ${SHORT}`, "three, ticked, three.txt", "four"]);
  expect(await violations(page)).toEqual([]);

  await remove(page, 1);
  await focused(page).toBe("Add");
  await control(page, "items.3.text").fill("4");
  await save();
  await rowsOf(page).toEqual(["three, ticked, three.txt", `4, ${SHORT}`]);
  await focused(page).toBe("items.3.text");
  await control(page, "items.3.text").fill("four");
  await save();
  expect(saved[0].items.map(({ id, text, done, scan }) => [id, text, done, scan?.name])).toEqual([
    [3, "three", true, "three.txt"],
    [undefined, "four", false, undefined],
  ]);
  await rowsOf(page).toEqual(["three, ticked", "four"]);

  await remove(page, 2);
  await remove(page, 1);
  await rowsOf(page).toEqual([]);
  await save();
  expect(await messages(page)).toEqual({ "f-items": "Choose or add at least 1" });
  await page.dblclick("[data-part=add]");
  await rowsOf(page).toEqual(["", ""]);
  expect(await messages(page)).toEqual({});
});

test("rows follow the server, with their text and errors, until the user adds or removes one", async () => {
  const items = stored();
  const formProps = { validate: "blur" };
  const { page, patch } = await formSite({ schema, fields, values: () => ({ items }), formProps });
  await control(page, "items.1.text").fill("2");
  await control(page, "items.1.text").blur();
  await rowsOf(page).toEqual(["one", `2, ${SHORT}`, "three"]);
  items.shift();
  await patch();
  await rowsOf(page).toEqual([`2, ${SHORT}`, "three"]);

  await page.click("[data-part=add]");
  await idle(page);
  items.shift();
  await patch();
  await rowsOf(page).toEqual([`2, ${SHORT}`, "three", ""]);
});

test("rows nest, and an array of strings has rows too", async () => {
  const { page, save, saved } = await formSite({
    schema: z.object({ days: z.array(z.object({ name: z.string(), stops: z.array(z.string().min(1)) })) }),
    values: { days: [{ name: "Mon", stops: ["Leeds", "York"] }] },
    fields: (f) => (
      <f.Each name="days" add="Add a day">
        {(day) => [
          <day.Field name="name" />,
          <day.Each name="stops" add="Add a stop">
            {(stop) => <f.Field name={stop.name} />}
          </day.Each>,
        ]}
      </f.Each>
    ),
  });
  await page.getByText("Add a day").click();
  await control(page, "days.1.name").fill("Tue");
  await page.getByText("Add a stop").last().click();
  await focused(page).toBe("days.1.stops.0");
  await page.keyboard.type("Hull");
  await page.getByRole("button", { name: "Remove row 1 of Stops" }).first().click();
  await idle(page);
  await save();
  expect(saved).toEqual([
    {
      days: [
        { name: "Mon", stops: ["York"] },
        { name: "Tue", stops: ["Hull"] },
      ],
    },
  ]);
  expect(await entries(page)).toEqual(["days.0.name=Mon", "days.0.stops.0=Leeds", "days.0.stops.1=York"]);
});

test.each(WAYS.slice(1))("rows come back with their values and errors: %s", async (way) => {
  const formProps = { novalidate: true };
  const { page, save } = await formSite({ way, schema, fields, values: { items: stored() }, formProps });
  await control(page, "items.1.text").fill("2");
  await control(page, "items.2.done").check();
  await save();
  await rowsOf(page).toEqual(["one", `2, ${SHORT}`, "three, ticked"]);
});

test.each([true, false])(
  "the same form twice has its own ids, errors and rows (JavaScript: %s)",
  async (on) => {
    const One = () => {
      const f = form(Pair.actions.save, { values: { items: stored().slice(0, 1) } });
      return (
        <f.Form novalidate>
          {fields(f)}
          <f.Submit />
        </f.Form>
      );
    };
    function Pair() {
      return (
        <div>
          <One />
          <One />
        </div>
      );
    }
    Pair.actions = { save: action(Pair, schema, () => {}) };
    const { app } = createApp({ components: { Pair }, page: () => [<Pair />, <Pair />] });
    const page = await open((await listen(app)).url, { javaScriptEnabled: on });
    const ids = await page.locator("[id]").evaluateAll((all) => all.map(({ id }) => id));
    expect(new Set(ids).size).toBe(ids.length);

    const nth = (index) => page.locator("form").nth(index);
    if (on) await nth(2).getByText("Add").click();
    await nth(3).getByLabel("Text").fill("x");
    await nth(3).getByText("Save").click();
    await rowsOf(page).toEqual(["one", "one", "one", ...(on ? [""] : []), `x, ${SHORT}`]);
  },
);

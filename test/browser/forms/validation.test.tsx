import { ActionError } from "hono-live";
import { expect, test } from "vitest";
import { z } from "zod";
import { idle, text } from "../harness.ts";
import { control, entries, focused, formSite, gate, messages, requestsOf, WAYS } from "./site.fixture.tsx";

const filled = z.string().min(1);
const three = z.object({
  a: filled,
  b: z.string().min(3),
  c: filled,
  more: z.array(z.object({ d: filled })),
});
const threeFields = (f) => (
  <>
    <f.Errors />
    <f.Field name="a" />
    <f.Field name="b" />
    <f.Field name="c" />
    <f.Each name="more">{(row) => <row.Field name="d" />}</f.Each>
  </>
);
const EMPTY = "Fill in this field";
const SHORT = "Use at least 3 characters";

const shown = (page) => expect.poll(() => messages(page));

test("errors show for touched or submitted fields only, and survive a patch with the values", async () => {
  const site = await formSite({ schema: three, fields: threeFields, formProps: { validate: "blur" } });
  const { page, save, patch, saved } = site;
  await control(page, "b").fill("x");
  await idle(page);
  expect(await messages(page)).toEqual({});
  await page.keyboard.press("Tab");
  await shown(page).toEqual({ b: SHORT });
  await focused(page).toBe("c");
  await patch();
  expect(await messages(page)).toEqual({ b: SHORT });
  expect(await page.locator("[data-part=errors]").count()).toBe(0);

  expect(await save()).toBe(422);
  await focused(page).toBe("a");
  await page.click("[data-part=add]");
  await focused(page).toBe("more.0.d");
  await patch();
  expect(await messages(page)).toEqual({ a: EMPTY, b: SHORT, c: EMPTY });
  expect(await entries(page)).toEqual(["a=", "b=x", "c=", "more.0.d="]);

  await page.getByRole("link", { name: `B: ${SHORT}` }).click();
  await focused(page).toBe("b");
  await shown(page).toEqual({ a: EMPTY, b: SHORT, c: EMPTY, "more.0.d": EMPTY });
  await control(page, "b").fill("xyz");
  await control(page, "b").blur();
  await shown(page).toEqual({ a: EMPTY, c: EMPTY, "more.0.d": EMPTY });
  expect(await page.locator("[data-live-toast]").count()).toBe(0);
  expect(saved).toEqual([]);
});

test("on input, each field that was typed in is checked, and a late answer leaves newer text alone", async () => {
  const { page } = await formSite({
    schema: three,
    fields: threeFields,
    formProps: { validate: "input" },
    browser: { routes: true },
  });
  await control(page, "b").pressSequentially("x");
  await control(page, "c").pressSequentially("y");
  await page.keyboard.press("Backspace");
  await shown(page).toEqual({ b: SHORT, c: EMPTY });

  const held = gate();
  await page.route("**/_live/action", (route) => held.wait().then(() => route.continue()));
  await control(page, "b").fill("ab");
  await held.reached;
  await page.keyboard.type("cd");
  held.open();
  await shown(page).toEqual({ c: EMPTY });
  expect(await control(page, "b").inputValue()).toBe("abcd");
});

test("a message doesn't move a button in mid-click, and a check doesn't swallow the submit", async () => {
  const held = gate();
  const { page, saved } = await formSite({
    schema: z.object({ a: z.string().refine(async (a) => a !== "slow" || held.wait()), b: filled }),
    fields: (f) => [<f.Field name="a" />, <f.Field name="b" />],
    formProps: { validate: "blur" },
    submit: (save) => save.disableWith("Saving"),
  });
  const requests = requestsOf(page);
  await control(page, "b").focus();
  await page.hover("#save");
  await page.mouse.down();
  // Long enough for a check to come back, had one been sent.
  await page.evaluate(() =>
    fetch("/")
      .then(() => fetch("/"))
      .then(() => new Promise(requestAnimationFrame)),
  );
  expect(requests).toEqual([]);
  await page.mouse.up();
  await idle(page);
  expect(requests.map(({ intent }) => intent)).toEqual([undefined]);

  await control(page, "b").fill("b");
  await control(page, "a").fill("slow");
  await control(page, "a").blur();
  await held.reached;
  expect(await page.getAttribute("form", "aria-busy")).toBeNull();
  await page.click("#save");
  held.open();
  await expect.poll(() => saved).toEqual([{ a: "slow", b: "b" }]);
});

test("moving within a group of controls is not leaving its field", async () => {
  const { page } = await formSite({
    schema: z.object({ due: z.iso.date(), tags: z.array(z.enum(["x", "y"])).min(1) }),
    fields: (f) => [<f.Field name="due" as="dateSelect" />, <f.Field name="tags" />],
    formProps: { validate: "blur" },
  });
  await control(page, "due.day").focus();
  await control(page, "due.day").selectOption("3");
  const afterTabs = async (count) => {
    for (let tab = 0; tab < count; tab++) await page.keyboard.press("Tab");
    await idle(page);
    return [...new Set(Object.values(await messages(page)))];
  };
  expect(await afterTabs(2)).toEqual([]);
  expect(await afterTabs(2)).toEqual(["Choose every part"]);
  expect(await afterTabs(1)).toEqual(["Choose every part", "Choose or add at least 1"]);
});

test("a form is locked until it is answered, and its success resets all but what was typed since", async () => {
  const held = gate();
  const taken = new Set();
  const { page, saved, patch } = await formSite({
    schema: z.object({ a: filled.refine((a) => !taken.has(a), "Taken"), b: filled, c: z.boolean() }),
    fields: (f) => [<f.Field name="a" />, <f.Field name="b" />, <f.Field name="c" />],
    formProps: { validate: "blur" },
    run: ({ params }) => taken.add(params.a) && held.wait(),
  });
  await control(page, "c").check();
  await control(page, "a").fill("one");
  await control(page, "b").fill("two");
  await page.dblclick("#save");
  await held.reached;
  await control(page, "a").press("Enter");
  await control(page, "b").fill("next");
  await control(page, "a").focus();
  expect(await page.getAttribute("form", "aria-busy")).toBe("true");
  held.open();
  await idle(page);
  expect(saved).toEqual([{ a: "one", b: "two", c: true }]);
  expect(await entries(page)).toEqual(["a=", "b=next"]);

  // The reset emptied it, so the user has not left it empty.
  await control(page, "a").blur();
  await patch();
  expect(await messages(page)).toEqual({});
  expect(await page.getAttribute("form", "aria-busy")).toBeNull();
});

test.each(WAYS)("an async refinement's message lands on its field, or on the form: %s", async (way) => {
  const { page, save, saved } = await formSite({
    way,
    schema: z
      .object({ a: filled, handle: z.string().refine(async (handle) => handle !== "ada", "That is <taken>") })
      .refine(async ({ a, handle }) => a !== handle, "Use two different names"),
    fields: (f) => [<f.Field name="a" />, <f.Field name="handle" />],
    values: { a: "x", handle: "ada" },
  });
  await save();
  expect(await messages(page)).toEqual({ handle: "That is <taken>" });
  await focused(page).toBe("handle");
  await control(page, "handle").fill("x");
  await save();
  expect(await messages(page)).toEqual({});
  await focused(page).toBe("Use two different names");
  await control(page, "handle").fill("grace");
  await save();
  expect(saved).toEqual([{ a: "x", handle: "grace" }]);
});

test.each(WAYS.slice(0, 2))(
  "an ActionError lands on its field, and a crash loses nothing: %s",
  async (way) => {
    const crash = (text) => {
      if (text === "crash") throw new Error("The database is down");
      return true;
    };
    const { page, save, errors } = await formSite({
      way,
      schema: z.object({ a: z.string().refine(crash), b: z.string() }),
      fields: (f) => [<f.Errors />, <f.Field name="a" />, <f.Field name="b" />],
      run: ({ params }) => {
        crash(params.b);
        throw new ActionError("Not this one", params.b === "field" ? { field: "b" } : undefined);
      },
    });
    await control(page, "b").fill("field");
    expect(await save()).toBe(422);
    expect(await messages(page)).toEqual({ b: "Not this one" });
    await focused(page).toBe("b");
    await control(page, "b").fill("form");
    expect(await save()).toBe(422);
    await text(page, "[data-part=errors] li").toBe("Not this one");
    await focused(page).toContain("Not this one");
    expect(errors).toEqual([]);

    for (const [a, b] of [
      ["kept", "crash"],
      ["crash", "kept"],
    ]) {
      await control(page, "a").fill(a);
      await control(page, "b").fill(b);
      expect(await save()).toBe(500);
      expect(await entries(page)).toEqual([`a=${a}`, `b=${b}`]);
      expect(await page.getByRole("alert").last().textContent()).toContain("The database is down");
    }
    expect(errors).toHaveLength(2);
  },
);

test("an action's error outlasts leaving its field, until the field is edited", async () => {
  const { page, save } = await formSite({
    schema: z.object({ handle: z.string(), other: z.string().regex(/^x?$/) }),
    fields: (f) => [<f.Field name="handle" />, <f.Field name="other" />],
    formProps: { validate: "blur" },
    run: () => {
      throw new ActionError("That is taken", { field: "handle" });
    },
  });
  await save();
  await focused(page).toBe("handle");
  await control(page, "other").fill("y");
  await control(page, "other").blur();
  await expect
    .poll(() => messages(page))
    .toEqual({ handle: "That is taken", other: "Use the expected format" });
  await control(page, "handle").fill("ada");
  await control(page, "handle").blur();
  await expect.poll(() => messages(page)).toEqual({ other: "Use the expected format" });
});

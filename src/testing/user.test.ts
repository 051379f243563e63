import { Hono } from "hono";
import { expect, test } from "vitest";
import { open } from "./visit.fixture.ts";

const FORM = `<form action="/found">
  <input name="q" aria-label="Query" maxlength="3">
  <input type="checkbox" name="exact" aria-label="Exact">
  <button name="by" value="name">By name</button>
  <button name="by" value="date">By date</button>
  <button type="reset"><i>Start again</i></button>
</form>`;

const app = new Hono().get("*", (c) => c.html(FORM));

test("a form is submitted by the button given, or else by its first", async () => {
  const page = await open(app, "/");
  await page.submit(page.getByText("By date"));
  expect(page.url.search).toBe("?q=&by=date");
  await page.press(page.getByLabelText("Exact"), "Enter");
  expect(page.url.search).toBe("?q=&by=name");
});

test("typing stops at maxlength, and a click inside a reset button resets", async () => {
  const page = await open(app, "/");
  const query = page.getByLabelText<HTMLInputElement>("Query");
  await page.type(query, "abcd");
  await page.press(query, "e");
  expect(query.value).toBe("abc");
  await page.click(page.getByText("Start again"));
  expect(query.value).toBe("");
});

test("a key is written as for .key(), and an unknown modifier is refused", async () => {
  const page = await open(app, "/");
  const query = page.getByLabelText<HTMLInputElement>("Query");
  const pressed: unknown[] = [];
  query.addEventListener("keydown", ({ key, ctrlKey }) => pressed.push([key, ctrlKey]));
  await page.press(query, "ctrl+space");
  await expect(page.press(query, "Control+k")).rejects.toThrow("Ctrl, Alt, Meta or Shift");
  expect(pressed).toEqual([[" ", true]]);
});

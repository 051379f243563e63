import { setCookie } from "hono/cookie";
import { action, attrWhen, bind, every, local, textOf, toggle } from "hono-live";
import { expect, test } from "vitest";
import { z } from "zod";
import { idle, setHidden, status } from "../harness.ts";
import { clickAtOnce, pauseClock, stage } from "./stage.fixture.ts";

const MINUTE = 60_000;

async function panel(render, options?) {
  const seen = [];
  const Panel = () => <div>{render(Panel.actions.note, Panel)}</div>;
  Panel.clientState = { busy: local(z.boolean().default(false)) };
  Panel.actions = {
    note: action(Panel, z.object({ text: z.string() }), ({ params, c }) => {
      seen.push(params.text);
      setCookie(c, "last", params.text);
    }),
  };
  const before = (page) => page.clock.install();
  const staged = await stage({ components: { Panel }, page: () => <Panel /> }, { before, ...options });
  const take = async () => {
    await idle(staged.page);
    return seen.splice(0);
  };
  return { ...staged, seen, take };
}

test("a button that closes its dialog, or posts elsewhere, doesn't run its form's action", async () => {
  const { page, take, seen } = await panel((note) => (
    <>
      <dialog open>
        <form onSubmit={note.with({ text: "save" })}>
          <button type="submit" id="cancel" formmethod="dialog" onClick={note.with({ text: "cancel" })} />
        </form>
      </dialog>
      <form onSubmit={note.with({ text: "save" })}>
        <button type="submit" id="preview" formaction="/preview" formmethod="get" />
      </form>
    </>
  ));
  await clickAtOnce(page, "#cancel");
  expect(await take()).toEqual(["cancel"]);
  expect(await page.locator("dialog[open]").count()).toBe(0);
  await clickAtOnce(page, "#preview");
  await page.waitForURL(/\/preview/);
  expect(seen).toEqual([]);
});

test("a handler around named controls sends the one that changed, and its action can set a cookie", async () => {
  const { page, take } = await panel((note) => (
    <fieldset onChange={note}>
      <input type="radio" name="text" value="small" />
      <input type="radio" name="text" value="large" />
    </fieldset>
  ));
  await page.check("[value=large]");
  expect(await take()).toEqual(["large"]);
  expect(await page.evaluate(() => document.cookie)).toBe("last=large");
});

test("a key that a handler names doesn't also scroll the page, but still works in a control", async () => {
  const { page, take } = await panel((note) => (
    <div role="listbox" tabIndex={0} onKeyDown={note.key("ArrowDown", "Space").with({ text: "key" })}>
      <input type="checkbox" />
    </div>
  ));
  await page.evaluate(() => {
    window.stopped = [];
    addEventListener("keydown", (event) => stopped.push(event.defaultPrevented));
  });
  await page.press("[role=listbox]", "ArrowDown");
  await page.press("[role=listbox]", "Space");
  await page.press("input", "Space");
  expect(await take()).toHaveLength(3);
  expect(await page.evaluate(() => stopped)).toEqual([true, true, false]);
  expect(await page.isChecked("input")).toBe(true);
});

test("a debounced action is sent at once when the user hides the tab or follows a link", async () => {
  const { page, seen } = await panel(
    (note) => (
      <>
        <input name="text" onInput={note.debounce(MINUTE)} />
        <a href="/elsewhere">Leave</a>
      </>
    ),
    { routes: true },
  );
  await pauseClock(page);
  await page.fill("input", "hidden");
  await setHidden(page, true);
  await expect.poll(() => seen).toEqual(["hidden"]);
  await setHidden(page, false);
  await page.route("**/elsewhere", (route) => route.fulfill({ status: 204 }));
  await page.fill("input", "left");
  await clickAtOnce(page, "a");
  await expect.poll(() => seen).toEqual(["hidden", "left"]);
});

test("a button that disableWith gives back shows its state as it is by then", async () => {
  const { page, take } = await panel((note, Panel) => (
    <button
      type="button"
      onClick={note.with({ text: "go" }).optimistic({ busy: true }).disableWith("Wait")}
      {...attrWhen(Panel, "busy", "disabled")}
      {...textOf(Panel, "busy")}
    />
  ));
  await clickAtOnce(page, "button");
  expect(await take()).toEqual(["go"]);
  expect(await page.$eval("button", (button) => [button.disabled, button.textContent])).toEqual([
    false,
    "false",
  ]);
});

test("timers that differ only in their params all run, and one for client state runs offline", async () => {
  const { page, seen, stop } = await panel(
    (note, Panel) => (
      <>
        <p {...every(1000, note.with({ text: "a" }))} {...every(1000, note.with({ text: "b" }))} />
        <output {...every(1000, toggle(Panel, "busy"))} {...textOf(Panel, "busy")} />
      </>
    ),
    { plain: true },
  );
  await expect.poll(() => seen.slice(0, 2)).toEqual(["a", "b"]);
  await stop();
  await expect.poll(() => status(page)).toBe("offline");
  await pauseClock(page);
  const before = await page.textContent("output");
  await page.clock.runFor(1000);
  expect(await page.textContent("output")).not.toBe(before);
});

test("a form's reset button leaves a bound control showing its state", async () => {
  const { page } = await panel((_, Panel) => (
    <form>
      <input type="checkbox" {...bind(Panel, "busy")} />
      <input name="plain" />
      <button type="reset" />
    </form>
  ));
  await page.check("[type=checkbox]");
  await page.fill("[name=plain]", "draft");
  await page.click("[type=reset]");
  expect(await page.inputValue("[name=plain]")).toBe("");
  await expect.poll(() => page.isChecked("[type=checkbox]")).toBe(true);
});

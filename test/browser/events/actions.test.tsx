import { action, on, toggle } from "hono-live";
import { expect, test } from "vitest";
import { z } from "zod";
import { idle, text, texts } from "../harness.ts";
import { clickAtOnce, stage, TOAST, value } from "./stage.fixture.ts";

/** A component whose `note` action records what it is given. */
async function recorder(schema, render) {
  const seen = [];
  const Recorder = () => <div id="root">{render(Recorder.actions.note)}</div>;
  Recorder.actions = { note: action(Recorder, schema, ({ params, event }) => seen.push({ params, event })) };
  const staged = await stage({ components: { Recorder }, page: () => <Recorder /> });
  const take = async () => {
    await idle(staged.page);
    return seen.splice(0);
  };
  return { ...staged, take, params: async () => (await take()).map(({ params }) => params) };
}

test("params come from .with and a named control, typed by the schema, with undeclared keys dropped", async () => {
  const schema = z.object({
    id: z.number().optional(),
    at: z.date().optional(),
    big: z.bigint().optional(),
    text: z.string().optional(),
    done: z.boolean().optional(),
    sizes: z.array(z.number()).optional(),
  });
  const text = `"a b", </button> 50% / é\n`;
  const { page, params } = await recorder(schema, (note) => (
    <>
      <button
        type="button"
        id="with"
        onClick={note.with({ id: 1, admin: true, text }).with({ id: 2, at: new Date(5), big: 2n ** 70n })}
      />
      <button type="button" id="named" name="id" value="7" onClick={note} />
      <button type="button" id="bad" onClick={note.with({ id: "seven" })} />
      <input name="text" onChange={note.with({ id: 3 })} />
      <input name="done" type="checkbox" onChange={note} />
      <select name="sizes" multiple onChange={note}>
        <option>1</option>
        <option>2</option>
      </select>
    </>
  ));
  await clickAtOnce(page, "#with", "#named");
  expect(await params()).toEqual([{ id: 2, text, at: new Date(5), big: 2n ** 70n }, { id: 7 }]);
  await page.fill("[name=text]", "hello");
  await page.check("[name=done]");
  await page.uncheck("[name=done]");
  await page.selectOption("select", ["1", "2"]);
  expect(await params()).toEqual([
    { id: 3, text: "hello" },
    { done: true },
    { done: false },
    { sizes: [1, 2] },
  ]);
  await clickAtOnce(page, "#bad");
  expect(await params()).toEqual([]);
  expect(await page.textContent(TOAST)).toMatch(/number/i);
});

test("a plain form sends its fields and its submitter, clears on success and keeps its text on failure", async () => {
  const schema = z.object({
    title: z.string().min(3),
    count: z.number(),
    as: z.string(),
    urgent: z.boolean(),
  });
  const { page, params, url } = await recorder(schema, (note) => (
    <form onSubmit={note}>
      <input name="title" />
      <input name="count" type="number" value={1} />
      <input name="urgent" type="checkbox" />
      <input name="extra" value="dropped" />
      <button type="submit" name="as" value="final" />
      <button type="submit" name="as" value="draft" id="draft" />
    </form>
  ));
  await page.fill("[name=title]", "ab");
  await page.click("#draft");
  expect(await params()).toEqual([]);
  await text(page, TOAST).toMatch(/3/);
  await page.keyboard.press("End");
  await page.keyboard.type("c");
  await page.click("#draft");
  expect(await params()).toEqual([{ title: "abc", count: 1, as: "draft", urgent: false }]);
  await value(page, "[name=title]").toBe("");
  await texts(page, TOAST).toEqual([]);
  expect(page.url()).toBe(`${url}/`);
});

test("event has the key, modifiers, detail, target, element and form", async () => {
  const { page, take } = await recorder(z.object({}), (note) => (
    <form>
      <p
        class="row"
        data-row-id="4"
        onClick={note}
        onKeyDown={note.key("Ctrl+k")}
        {...on("Picked:Item/1", note)}
      >
        <input name="tag" type="checkbox" value="a" data-kind="box" />
        <input name="tag" value="b" id="text" />
      </p>
    </form>
  ));
  await page.click("[type=checkbox]", { modifiers: ["Shift"] });
  await page.press("#text", "Control+k");
  await page.$eval("#text", (input) =>
    input.dispatchEvent(new CustomEvent("Picked:Item/1", { bubbles: true, detail: { ids: [1] } })),
  );
  const [click, key, custom, ...rest] = (await take()).map(({ event }) => event);
  expect(click).toMatchObject({ type: "click", shiftKey: true, ctrlKey: false, form: { tag: ["a", "b"] } });
  expect(click.target).toMatchObject({ tag: "input", value: "a", checked: true, data: { kind: "box" } });
  expect(click.element).toEqual({
    tag: "p",
    attributes: { class: "row", "data-row-id": "4" },
    data: { rowId: "4" },
  });
  expect(key).toMatchObject({ type: "keydown", key: "k", ctrlKey: true });
  expect(custom).toMatchObject({ type: "Picked:Item/1", detail: { ids: [1] } });
  expect(rest).toEqual([]);
});

test("events that don't bubble run their handlers", async () => {
  const { page, take } = await recorder(z.object({}), (note) => (
    <>
      <input onFocus={note} onBlur={note} />
      <details onToggle={note}>
        <summary {...{ onMouseEnter: note, onDblClick: note }}>More</summary>
      </details>
    </>
  ));
  const types = async () => (await take()).map(({ event }) => event.type);
  await page.focus("input");
  await page.locator("input").blur();
  await page.hover("summary");
  await page.dispatchEvent("summary", "dblclick");
  await page.$eval("details", (details) => {
    details.open = true;
    return new Promise((resolve) => details.addEventListener("toggle", () => resolve(1)));
  });
  expect(await types()).toEqual(["focus", "blur", "mouseenter", "dblclick", "toggle"]);
});

test("a handler replaces following a link and submitting a form, and leaves other defaults alone", async () => {
  const { page, params, url } = await recorder(z.object({ by: z.string() }), (note) => (
    <>
      <a href="/elsewhere" id="link" onClick={note.with({ by: "link" })}>
        <b>Archive</b>
      </a>
      <form action="/elsewhere">
        <button type="submit" id="submit" onClick={note.with({ by: "submit" })} />
      </form>
      <input type="checkbox" onClick={note.with({ by: "box" })} />
      {/* biome-ignore lint/a11y/useButtonType: with no type it is a submit button, but of no form */}
      <button id="opener" popovertarget="menu" onClick={note.with({ by: "opener" })} />
      <div id="menu" popover="manual" />
      <dialog open>
        <form method="dialog">
          <button type="submit" id="closer" onClick={note.with({ by: "closer" })} />
        </form>
      </dialog>
      <p {...on("click", note.with({ by: "row" }))}>
        <a href="#inner" id="inner">
          Inner
        </a>
      </p>
    </>
  ));
  await clickAtOnce(page, "#link b", "#submit", "[type=checkbox]", "#opener", "#closer", "#inner");
  expect((await params()).map(({ by }) => by)).toEqual(["link", "submit", "box", "opener", "closer", "row"]);
  expect(page.url()).toBe(`${url}/#inner`);
  expect(await page.isChecked("[type=checkbox]")).toBe(true);
  expect(await page.locator("#menu:popover-open, dialog:not([open])").count()).toBe(2);

  const opened = page.context().waitForEvent("page");
  await page.click("#link", { modifiers: ["Control"] });
  await (await opened).waitForURL("**/elsewhere");
  expect(await params()).toEqual([]);
});

test("the Enter that confirms a composition runs no action, and composing sends only the chosen word", async () => {
  const { page, take } = await recorder(z.object({ text: z.string() }), (note) => (
    <input name="text" onInput={note} onKeyDown={note.key("Enter")} onKeyUp={note.key("Enter")} />
  ));
  const seen = async () => (await take()).map(({ event, params }) => `${event.type} ${params.text}`);
  const cdp = await page.context().newCDPSession(page);
  const enter = (type, code) =>
    cdp.send("Input.dispatchKeyEvent", { type, key: "Enter", windowsVirtualKeyCode: code });
  await page.focus("input");
  await cdp.send("Input.imeSetComposition", { text: "にほ", selectionStart: 2, selectionEnd: 2 });
  await enter("rawKeyDown", 229);
  await cdp.send("Input.insertText", { text: "日本" });
  await enter("keyUp", 13);
  expect(await seen()).toEqual(["compositionend 日本"]);
  // Safari's order: the composition has ended before the key goes down.
  await enter("rawKeyDown", 229);
  await enter("keyUp", 13);
  expect(await seen()).toEqual([]);
  await page.keyboard.press("Enter");
  expect(await seen()).toEqual(["keydown 日本", "keyup 日本"]);
});

test("a field that a patch removes runs no blur or change action", async () => {
  const saved = [];
  const Editor = ({ editing }) => (
    <p>
      {editing && (
        <input
          name="title"
          onBlur={Editor.actions.save}
          onChange={Editor.actions.save}
          onKeyDown={toggle(Editor, "editing").key("Escape")}
        />
      )}
    </p>
  );
  Editor.clientState = { editing: z.boolean().default(true) };
  Editor.actions = { save: action(Editor, ({ event }) => saved.push(event.type)) };
  const { page } = await stage({ components: { Editor }, page: () => <Editor /> });
  await page.type("input", "never mind");
  await page.keyboard.press("Escape");
  await texts(page, "input").toEqual([]);
  await idle(page);
  expect(saved).toEqual([]);
});

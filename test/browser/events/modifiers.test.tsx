import { ActionError, action, assign, attrWhen, bind, classWhen, local, textOf } from "hono-live";
import { expect, test } from "vitest";
import { z } from "zod";
import { idle, text } from "../harness.ts";
import { attribute, clickAtOnce, pauseClock, stage, TOAST } from "./stage.fixture.ts";

async function notes(render) {
  const seen = [];
  const Notes = (props) => <div>{render(Notes.actions.note, Notes, props)}</div>;
  Notes.clientState = { liked: local(z.boolean().default(false)), label: z.string().default("Save") };
  Notes.actions = {
    note: action(Notes, z.object({ text: z.string() }), ({ params, set }) => {
      seen.push(params.text);
      if (params.text === "fail") throw new ActionError("Not now.");
      if (params.text === "like") set({ liked: true });
    }),
  };
  const before = (page) => page.clock.install();
  return { seen, ...(await stage({ components: { Notes }, page: () => <Notes /> }, { before })) };
}

test("debounce waits for a pause, throttle sends the first and the last, and both go ahead of a click", async () => {
  const { page, seen } = await notes((note) => (
    <>
      <input id="debounced" name="text" onInput={note.debounce(1000)} />
      <input id="throttled" name="text" onInput={note.throttle(1000)} />
      <button type="button" onClick={note.with({ text: "click" })} />
    </>
  ));
  const settled = async () => {
    await page.clock.runFor(2000);
    await idle(page);
    return seen.splice(0);
  };
  await pauseClock(page);
  for (const selector of ["#debounced", "#throttled"]) {
    for (const key of "abcd") {
      await page.press(selector, key);
      await page.clock.runFor(selector === "#debounced" ? 900 : 200);
    }
    expect(await settled()).toEqual(selector === "#debounced" ? ["abcd"] : ["a", "abcd"]);
  }
  await page.fill("#debounced", "typed");
  await clickAtOnce(page, "button");
  expect(await settled()).toEqual(["typed", "click"]);
});

test("key picks keys and their modifiers, and stops Enter and shortcuts doing what they otherwise would", async () => {
  const { page, seen } = await notes((note) => (
    <textarea
      onKeyDown={[
        note.key("Enter").with({ text: "send" }),
        note.key("Ctrl+a", "Escape").with({ text: "other" }),
        note.key("?", "Space").with({ text: "character" }),
      ]}
    />
  ));
  for (const key of [
    "a",
    "Enter",
    "Shift+Enter",
    "Control+a",
    "Shift+?",
    "Escape",
    "Space",
    "Control+Escape",
  ])
    await page.press("textarea", key);
  await idle(page);
  expect(seen).toEqual(["send", "other", "character", "other", "character"]);
  expect(await page.inputValue("textarea")).toBe("a\n? ");
});

test("confirm asks first, and a refusal runs nothing and undoes the click", async () => {
  const { page, seen } = await notes((note) => (
    <input type="checkbox" onClick={note.with({ text: "sure" }).confirm('Delete "a/b"?')} />
  ));
  const asked = [];
  page.on("dialog", (dialog) => (asked.push(dialog.message()) > 1 ? dialog.accept() : dialog.dismiss()));
  for (const accepted of [false, true]) {
    await page.click("input");
    await idle(page);
    expect([seen, await page.isChecked("input")]).toEqual([accepted ? ["sure"] : [], accepted]);
  }
  expect(asked).toEqual(['Delete "a/b"?', 'Delete "a/b"?']);
});

test("disableWith holds through a patch, then restores the server's newest label and the focus", async () => {
  const { page, seen, hold } = await notes((note, Notes, { label }) => (
    <>
      <button type="button" id="save" onClick={note.with({ text: "fail" }).disableWith("Saving…")}>
        <b>{label}</b>
      </button>
      <button type="button" id="rename" onClick={assign(Notes, { label: "Keep" })} />
      <h1>{label}</h1>
      <a href="/" onClick={note.with({ text: "link" }).disableWith()}>
        Archive
      </a>
      <form onSubmit={note.with({ text: "form" }).disableWith("Sending…")}>
        <input type="submit" value="Send" />
      </form>
    </>
  ));
  const reply = hold("action");
  await page.click("#save");
  await clickAtOnce(page, "#save", "a", "a", "[type=submit]", "#rename");
  await text(page, "h1").toBe("Keep");
  expect(await page.textContent("#save:disabled")).toBe("Saving…");
  expect(await page.inputValue("[type=submit]:disabled")).toBe("Sending…");
  reply.release();
  await idle(page);
  expect(seen).toEqual(["fail", "link", "form"]);
  expect(await page.innerHTML("#save:enabled:focus")).toBe("<b>Keep</b>");
  expect(await page.inputValue("[type=submit]:enabled")).toBe("Send");
});

test("optimistic state shows at once, outlasts a patch, and rolls back unless the action sets it", async () => {
  const { page, hold } = await notes((note, Notes, { label }) => (
    <>
      {["fail", "nothing", "like"].map((text) => (
        <button type="button" id={text} onClick={note.with({ text }).optimistic({ liked: true })} />
      ))}
      <p
        {...classWhen(Notes, "liked", "liked")}
        {...attrWhen(Notes, "liked", "aria-pressed")}
        {...textOf(Notes, "liked")}
      />
      <input type="checkbox" {...bind(Notes, "liked")} />
      <input id="label" {...bind(Notes, "label")} />
      <h1>{label}</h1>
    </>
  ));
  const shown = async () => [
    await page.textContent("p"),
    await page.getAttribute("p", "aria-pressed"),
    String((await page.locator("p.liked").count()) === 1),
    String(await page.isChecked("[type=checkbox]")),
  ];
  for (const [id, afterwards] of [
    ["fail", "false"],
    ["nothing", "false"],
    ["like", "true"],
  ]) {
    const reply = hold("action");
    await clickAtOnce(page, `#${id}`);
    await page.fill("#label", id);
    await text(page, "h1").toBe(id);
    expect(await shown()).toEqual(Array(4).fill("true"));
    reply.release();
    await idle(page);
    expect(await shown()).toEqual(Array(4).fill(afterwards));
  }
});

test("with no network, an action is not retried: it rolls back, unlocks and says so", async () => {
  const { page, seen } = await notes((note, Notes) => (
    <button
      type="button"
      onClick={note.with({ text: "like" }).optimistic({ liked: true }).disableWith()}
      {...attrWhen(Notes, "liked", "aria-pressed")}
    />
  ));
  await page.context().setOffline(true);
  await clickAtOnce(page, "button");
  await text(page, TOAST).toMatch(/could not be reached/);
  await attribute(page, "button:enabled:not([aria-busy])", "aria-pressed").toBe("false");
  await page.context().setOffline(false);
  await idle(page);
  expect(seen).toEqual([]);
});

import { eq } from "drizzle-orm";
import { action, assign, bind } from "hono-live";
import { expect, test } from "vitest";
import { z } from "zod";
import { createDatabase, tasks } from "../../support/database.ts";
import { clickAtOnce, stage } from "../events/stage.fixture.ts";
import { idle, text } from "../harness.ts";

async function row() {
  const { db, source } = createDatabase(["first"]);
  const retitle = (title) => db.update(tasks).set({ title }).where(eq(tasks.id, 1));
  const Row = ({ task, saves, tab, q }) => (
    <div>
      <h1>{`${task.title} ${saves} ${tab} ${q}`.trim()}</h1>
      {["slow", "quick"].map((title) => (
        <button type="button" id={title} onClick={Row.actions.save.with({ title })} />
      ))}
      {["a", "b", "c"].map((tab) => (
        <button type="button" id={tab} onClick={assign(Row, { tab })} />
      ))}
      <input {...bind(Row, "q")} />
      <input type="checkbox" {...bind(Row, "done")} />
    </div>
  );
  Row.subscribesTo = { task: tasks };
  Row.state = { saves: 0 };
  Row.clientState = {
    tab: z.string().default("a"),
    q: z.string().default(""),
    done: z.boolean().default(false),
  };
  Row.actions = {
    save: action(Row, z.object({ title: z.string() }), ({ props, params, set }) => {
      set({ saves: props.saves + 1 });
      return retitle(params.title);
    }),
  };
  const staged = await stage({
    source,
    components: { Row },
    page: () => <Row task={db.select().from(tasks).get()} />,
  });
  const { page } = staged;
  await page.evaluate(() => {
    window.shown = [];
    addEventListener("live:patched", () => shown.push(document.querySelector("h1").textContent));
  });
  /** Every text that the heading has had, once the page has settled. */
  const history = async () => {
    await idle(page);
    return [...new Set(await page.evaluate(() => shown.splice(0)))];
  };
  return { ...staged, db, retitle, history };
}

test("writes stay in order when the first request is the slower", async () => {
  const { page, db, hold, sent, history } = await row();
  const first = hold("action request");
  await clickAtOnce(page, "#slow", "#quick");
  await first.reached;
  expect(sent.action).toBe(1);
  first.release();
  expect(await history()).toEqual(["slow 1 a", "quick 2 a"]);
  expect(db.select().from(tasks).get().title).toBe("quick");
});

test("a render for client state that has since changed is never shown", async () => {
  const { page, hold, history } = await row();
  const first = hold("fragments");
  await clickAtOnce(page, "#b");
  await first.reached;
  await clickAtOnce(page, "#c");
  first.release();
  expect(await history()).toEqual(["first 0 c"]);
});

test("an action's late reply doesn't undo a later change from the stream, and its state is kept", async () => {
  const { page, retitle, hold, history } = await row();
  const reply = hold("action");
  await clickAtOnce(page, "#slow");
  await reply.reached;
  await retitle("later");
  await text(page, "h1").toBe("later 0 a");
  await page.evaluate(() => shown.splice(0));
  reply.release();
  expect(await history()).toEqual(["later 1 a"]);
});

test("a late fetch doesn't undo an action's reply", async () => {
  const { page, retitle, hold, history } = await row();
  const fetched = hold("fragments");
  await retitle("earlier");
  await fetched.reached;
  await clickAtOnce(page, "#quick");
  await text(page, "h1").toBe("quick 1 a");
  fetched.release();
  expect(await history()).toEqual(["quick 1 a"]);
});

test("a change that arrives by both paths patches the page once", async () => {
  const { page, hold } = await row();
  const reply = hold("action");
  await clickAtOnce(page, "#quick");
  await text(page, "h1").toBe("quick 0 a");
  reply.release();
  await idle(page);
  expect(await page.evaluate(() => shown)).toEqual(["quick 0 a", "quick 1 a"]);
});

test("an action's late reply doesn't bring back the render for what was typed before", async () => {
  const { page, hold, history } = await row();
  const reply = hold("action");
  await clickAtOnce(page, "#slow");
  await text(page, "h1").toBe("slow 0 a");
  await page.fill("input", "new");
  await text(page, "h1").toBe("slow 0 a new");
  await page.evaluate(() => shown.splice(0));
  reply.release();
  expect(await history()).toEqual(["slow 1 a new"]);
});

test("a render for what a bound control held a moment ago doesn't put that back in it", async () => {
  const { page, hold } = await row();
  const [first, second] = [hold("fragments"), hold("fragments")];
  await page.evaluate(() => {
    document.querySelector("input").focus();
    document.execCommand("insertText", false, "x");
  });
  await first.reached;
  await page.keyboard.press("Backspace");
  first.release();
  await second.reached;
  expect(await page.inputValue("input")).toBe("");
  second.release();
  await idle(page);

  const [ticked, unticked] = [hold("fragments"), hold("fragments")];
  await page.check("[type=checkbox]");
  await ticked.reached;
  await page.uncheck("[type=checkbox]");
  ticked.release();
  await unticked.reached;
  expect(await page.isChecked("[type=checkbox]")).toBe(false);
});

import { eq, sql } from "drizzle-orm";
import { ActionError, action } from "hono-live";
import { expect, test } from "vitest";
import { z } from "zod";
import { createDatabase, tasks } from "../../support/database.ts";
import { clickAtOnce, latch, stage, TOAST, value } from "../events/stage.fixture.ts";
import { idle, text, texts } from "../harness.ts";

const Title = z.object({ title: z.string() });

async function board(titles, browser?) {
  const { db, source } = createDatabase(titles);
  const saves = [];
  const Row = ({ task }) => (
    <li id={`row${task.id}`}>
      <b>{task.title}</b>
      <button type="button" class="save" onClick={Row.actions.save} />
      <button type="button" class="delete" onClick={Row.actions.remove} />
    </li>
  );
  Row.subscribesTo = { task: tasks };
  Row.actions = {
    save: action(Row, ({ props }) => saves.push(props.task.title)),
    remove: action(Row, ({ props }) => db.delete(tasks).where(eq(tasks.id, props.task.id))),
  };
  const List = async () => {
    const rows = await db.select().from(tasks);
    const { create } = List.actions;
    return (
      <div>
        <h1>{rows.length}</h1>
        <form onSubmit={create}>
          <input name="title" />
          <button type="submit">Create {rows.length}</button>
        </form>
        <button
          type="button"
          id="quick"
          onClick={create.with({ title: `after ${rows.length}` }).disableWith()}
        />
        <ul>
          {rows.map((task) => (
            <Row task={task} />
          ))}
        </ul>
      </div>
    );
  };
  List.actions = {
    create: action(List, Title, ({ params }) => {
      if (params.title === "bad") throw new ActionError("Not that.");
      return db.insert(tasks).values(params);
    }),
  };
  const staged = await stage({ source, components: { List, Row }, page: () => <List /> }, browser);
  await staged.page.evaluate(() => {
    window.everShown = new Set();
    addEventListener("live:patched", () => {
      for (const title of document.querySelectorAll("b")) everShown.add(title.textContent);
    });
  });
  return { ...staged, db, saves };
}

test("a double click on a slow Create makes one row, with a patch between the clicks", async () => {
  const { page, db, hold, sent } = await board([]);
  await page.fill("[name=title]", "once");
  const request = hold("action request");
  await clickAtOnce(page, "[type=submit]", "[type=submit]", "#quick", "#quick");
  await db.insert(tasks).values({ title: "unrelated" });
  await text(page, "h1").toBe("1");
  await clickAtOnce(page, "[type=submit]", "#quick");
  await page.press("[name=title]", "Enter");
  expect(await page.locator("[aria-busy=true]").count()).toBe(2);
  request.release();
  await idle(page);
  await texts(page, "b").toEqual(["unrelated", "once", "after 0"]);
  expect(sent.action).toBe(2);
});

test("a form's lock lifts after a failure, a lost connection and a success", async () => {
  const { page } = await board([], { routes: true });
  await page.fill("[name=title]", "bad");
  await page.keyboard.press("Enter");
  await text(page, TOAST).toBe("Not that.");
  await page.route("**/action", (route) => route.abort(), { times: 1 });
  await page.fill("[name=title]", "one");
  await page.keyboard.press("Enter");
  await text(page, TOAST).toMatch(/could not be reached/);
  await page.keyboard.press("Enter");
  await value(page, "[name=title]").toBe("");
  await page.fill("[name=title]", "two");
  await page.keyboard.press("Enter");
  await texts(page, "b").toEqual(["one", "two"]);
});

test("viewers see nothing of a transaction until its outermost commit, and nothing that was rolled back", async () => {
  const { page, db, sent } = await board(["kept"]);
  const insert = (title) => db.insert(tasks).values({ title });
  db.run(sql`begin`);
  await insert("rolled back");
  await db.update(tasks).set({ title: "renamed and rolled back" });
  // An action asks for a render in the middle of it.
  await clickAtOnce(page, ".save");
  await expect.poll(() => sent.action).toBe(1);
  db.run(sql`rollback`);
  await idle(page);

  db.run(sql`begin`);
  db.run(sql`savepoint released`);
  await insert("committed");
  db.run(sql`release released`);
  db.run(sql`savepoint undone`);
  await insert("undone");
  await clickAtOnce(page, ".save");
  await expect.poll(() => sent.action).toBe(2);
  expect([await page.locator("b").allTextContents(), sent.fragments]).toEqual([["kept"], 0]);
  db.run(sql`rollback to undone`);
  db.run(sql`commit`);
  await texts(page, "b").toEqual(["kept", "committed"]);
  await idle(page);
  expect(await page.evaluate(() => [...everShown])).toEqual(["kept", "committed"]);
});

test("an action that writes, waits and throws in a transaction shows nothing, even to a render meanwhile", async () => {
  const { db, source } = createDatabase(["kept"]);
  const middle = latch();
  const Titles = async ({ id }) => (
    <button type="button" id={id} onClick={Titles.actions[id]}>
      {(await db.select().from(tasks)).map(({ title }) => title).join()}
    </button>
  );
  Titles.actions = {
    look: action(Titles, () => {}),
    write: action(Titles, async () => {
      db.run(sql`begin`);
      try {
        await db.insert(tasks).values({ title: "never" });
        await middle.wait();
        throw new ActionError("Undone.");
      } finally {
        db.run(sql`rollback`);
      }
    }),
  };
  const { page, sent } = await stage({
    source,
    components: { Titles },
    page: () => [<Titles id="write" />, <Titles id="look" />],
  });
  await page.click("#write");
  await middle.reached;
  await page.click("#look");
  await expect.poll(() => sent.action).toBe(2);
  middle.release();
  await text(page, TOAST).toBe("Undone.");
  await idle(page);
  expect(await page.locator("button").allTextContents()).toEqual(["kept", "kept"]);
});

test.each(["before", "after"])(
  "saving a row that was deleted runs nothing and says so (the page hears %s the reply)",
  async (heard) => {
    const { page, db, hold, saves, errors } = await board(["doomed", "other"]);
    await page.$eval("main", (main) =>
      main.addEventListener("live:error", () => document.body.classList.add("told")),
    );
    const request = hold("action request");
    const fetches = heard === "after" ? [hold("fragments"), hold("fragments")] : [];
    await clickAtOnce(page, "#row1 .save");
    await request.reached;
    await db.delete(tasks).where(eq(tasks.id, 1));
    if (heard === "before") await texts(page, "b").toEqual(["other"]);
    request.release();
    await text(page, `.told ${TOAST}`).toBe("This has been deleted, so nothing was changed.");
    await texts(page, "b").toEqual(["other"]);
    for (const fetched of fetches) fetched.release();
    await clickAtOnce(page, "#row2 .save");
    await idle(page);
    expect([saves, errors]).toEqual([["other"], []]);
  },
);

test("actions queued behind a row's own delete don't run", async () => {
  const { page, saves, errors } = await board(["doomed"]);
  await clickAtOnce(page, ".delete", ".save");
  await text(page, TOAST).toMatch(/has been deleted/);
  await text(page, "h1").toBe("0");
  expect([saves, errors]).toEqual([[], []]);
});

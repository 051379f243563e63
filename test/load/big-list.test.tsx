import { eq } from "drizzle-orm";
import { action, LiveList } from "hono-live";
import { expect, test } from "vitest";
import { z } from "zod";
import { idle, listen, open, text } from "../browser/harness.ts";
import { tasks } from "../support/database.ts";
import { meteredApp, titlesUpTo } from "./meter.fixture.ts";

async function openList(count: number, kind: "query" | "LiveList") {
  const made = meteredApp(titlesUpTo(count), (db) => {
    const Row = ({ task }) => (
      <li id={`task-${task.id}`}>
        <b>{task.title}</b>
        <form onSubmit={Row.actions.rename}>
          <input name="title" aria-label="Title" />
        </form>
      </li>
    );
    Row.subscribesTo = { task: tasks };
    Row.actions = {
      rename: action(Row, z.object({ title: z.string() }), ({ props, params }) =>
        db.update(tasks).set(params).where(eq(tasks.id, props.task.id)),
      ),
    };
    async function List() {
      const rows = await db.select().from(tasks).orderBy(tasks.rank, tasks.id);
      return (
        <ul hidden>
          {rows.map((task) => (
            <Row task={task} />
          ))}
        </ul>
      );
    }
    // Hidden, since laying out thousands of forms is most of what the browser would do.
    const list = <LiveList of={Row} as="ul" hidden orderBy={{ rank: "asc" }} />;
    return { components: { Row, List }, page: () => (kind === "query" ? <List /> : list) };
  });
  made.sql("update tasks set rank = 2 * id");
  const page = await open((await listen(made.front)).url);
  await expect.poll(() => made.live.stats().subscriptions).toBe(count + 1);
  await page.evaluate(() => {
    const everything = { subtree: true, childList: true, attributes: true, characterData: true };
    new MutationObserver((records) => window.mutations.push(...records)).observe(document.body, everything);
  });
  return {
    ...made,
    /** What a write costs, up to when the first row that `selector` finds has the title. */
    async costOf(statement: string, selector: string, title: string) {
      await page.evaluate(() => Object.assign(window, { mutations: [] }).length);
      made.reset();
      made.sql(statement);
      await text(page, `${selector} b`).toBe(title);
      await idle(page);
      return { ...made.used, mutations: await page.evaluate(() => window.mutations.length) };
    },
  };
}

const EDIT = ["update tasks set title = 'edited' where id = 1000", "#task-1000", "edited"] as const;
const INSERT = ["insert into tasks (title, rank) values ('new', 1001)", "#task-500 + li", "new"] as const;
const MOVE = ["update tasks set rank = 0 where id = 1500", "li", "task 1500"] as const;
const DELETE = ["delete from tasks where id = 700", "#task-699 + li", "task 701"] as const;

test("in a LiveList of 2,000 forms, renders, bytes and DOM work follow the change", async () => {
  const { costOf, used, errors } = await openList(2000, "LiveList");
  for (const [write, renders, bytes] of [
    [EDIT, 1, 2000],
    [INSERT, 1, 4000],
    [MOVE, 1, 4000],
    [DELETE, 0, 4000],
  ] as const) {
    const cost = await costOf(...write);
    expect(cost.renders, write[0]).toBe(renders);
    expect(cost.bytes, write[0]).toBeLessThanOrEqual(bytes);
    expect(cost.mutations, write[0]).toBeLessThanOrEqual(6);
  }
  const paths = used.urls.map((url) => url.slice(new URL(url).origin.length));
  const withTokens = paths.filter((path) => !/^\/(favicon.ico|_live\/(assets\/[\w.-]+|[a-z]+))?$/.test(path));
  expect(withTokens).toEqual([]);
  expect(errors).toEqual([]);
});

test("a tracked query of 2,000 rows renders itself and the changed row, and skips the others", async () => {
  const { costOf } = await openList(2000, "query");
  for (const write of [EDIT, INSERT]) {
    const cost = await costOf(...write);
    expect(cost.renders, write[0]).toBe(2);
    expect(cost.mutations, write[0]).toBeLessThanOrEqual(6);
  }
});

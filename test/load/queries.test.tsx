import { eq } from "drizzle-orm";
import { cached, LiveList, viewer } from "hono-live";
import { visit } from "hono-live/testing";
import { expect, onTestFinished, test } from "vitest";
import { members, tasks } from "../support/database.ts";
import { meteredApp, titlesUpTo } from "./meter.fixture.ts";

/** The queries of each stage of a page's life, where every row has an `authorize` that asks the database. */
async function queriesFor(count: number, kind: "query" | "LiveList") {
  const { front, live, used, sql, reset, errors } = meteredApp(titlesUpTo(count), (db) => {
    const isMember = cached(async () => (await db.$count(members, eq(members.userId, viewer().id))) > 0);
    const Row = ({ task }) => <li>{task.title}</li>;
    Row.subscribesTo = { task: tasks };
    Row.authorize = () => isMember();
    async function List() {
      const rows = await db.select().from(tasks);
      return (
        <ul>
          {rows.map((task) => (
            <Row task={task} />
          ))}
        </ul>
      );
    }
    return {
      components: { Row, List },
      page: () => (kind === "query" ? <List /> : <LiveList of={Row} as="ul" />),
    };
  });
  sql("insert into members values (1, 'ann')");
  const headers = { cookie: "viewer=ann" };
  const counts = {};
  const stage = async (name: string, work: () => Promise<unknown>) => {
    reset();
    await work();
    counts[name] = used.queries;
  };
  await stage("first render", () => front.fetch(new Request("http://localhost/", { headers })));
  const page = await visit(front, "/", { headers });
  onTestFinished(() => page.close());
  const showAll = async (title: string) => {
    const shown = () => [...page.document.querySelectorAll("li")].map((li) => li.textContent);
    await expect.poll(shown).toEqual(Array(count).fill(title));
    await page.idle();
  };
  await stage("bulk update", () => {
    sql("update tasks set title = 'bulk'");
    return showAll("bulk");
  });
  await page.hide();
  await expect.poll(() => live.stats().streams).toBe(0);
  await stage("reconnect", async () => {
    sql("update tasks set title = 'missed'");
    await page.show();
    await showAll("missed");
  });
  expect(errors).toEqual([]);
  return counts;
}

test.each(["query", "LiveList"] as const)(
  "200 rows from a %s need no more queries than 2 do",
  async (kind) => {
    const counts = await queriesFor(200, kind);
    expect(counts).toEqual(await queriesFor(2, kind));
    expect(counts["first render"]).toBe(2);
    expect(Math.max(...Object.values(counts))).toBeLessThanOrEqual(6);
  },
);

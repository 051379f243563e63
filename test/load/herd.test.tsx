import { setImmediate as nextTurn } from "node:timers/promises";
import { LiveList } from "hono-live";
import { visit } from "hono-live/testing";
import { expect, onTestFinished, test, vi } from "vitest";
import { tasks } from "../support/database.ts";
import { bare, sender } from "../support/wire.ts";
import { meteredApp, titlesUpTo } from "./meter.fixture.ts";

// A second or two of work each, which a busy machine stretches.
vi.setConfig({ testTimeout: 180_000 });

const VIEWERS = 500;
const RENAME_ALL = `begin; ${titlesUpTo(100)
  .map((title) => `update tasks set title = upper(title) where title = '${title}';`)
  .join("")} commit`;

function gather(app, count = VIEWERS) {
  return Promise.all(
    Array.from({ length: count }, async (_, index) => {
      const wire = sender(app, { viewer: `viewer-${index}` });
      const { instances } = await wire.load();
      const { messages } = await wire.listen(instances);
      const news = () => messages.filter(({ type }) => type !== "hello" && type !== "beat");
      return { wire, instances, news };
    }),
  );
}

const heard = (viewers, count: number) =>
  expect.poll(() => new Set(viewers.map(({ news }) => news().length))).toEqual(new Set([count]));

test("500 viewers hear of a 100-row transaction once, and render a few at a time from rows loaded once", async () => {
  let running = 0;
  let most = 0;
  async function Row({ task }) {
    most = Math.max(most, ++running);
    await nextTurn();
    running--;
    return <p>{task.title}</p>;
  }
  Row.subscribesTo = { task: tasks };
  const { app, live, used, sql, reset, errors } = meteredApp(titlesUpTo(100), (db) => {
    const rows = db.select().from(tasks).all();
    return { components: { Row }, page: () => [rows[0], rows[99]].map((task) => <Row task={task} />) };
  });
  const viewers = await gather(app);
  await expect.poll(() => live.stats().subscriptions).toBe(2 * VIEWERS);
  reset();
  most = 0;
  sql(RENAME_ALL);
  await heard(viewers, 1);

  // Loaded rows and places in the queue both lapse with time, which a busy machine would let pass.
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
  onTestFinished(() => vi.useRealTimers());
  const replies = await Promise.all(
    viewers.map(async ({ wire, instances, news }) => {
      const [{ ids, cursor }] = news();
      const response = await wire.post("fragments", { ...wire.holding(instances), cursor, render: ids });
      return (await response.json()).fragments.map(({ html }) => bare(html)).join("");
    }),
  );
  vi.useRealTimers();
  expect(new Set(replies)).toEqual(new Set(["<p>TASK 1</p><p>TASK 100</p>"]));
  expect(used).toMatchObject({ renders: 2 * VIEWERS, queries: 1 });
  expect(most).toBeLessThanOrEqual(2 * 64);
  await heard(viewers, 1);
  expect(errors).toEqual([]);
});

test("a shared list is queried and rendered once for 500 viewers, and identical HTML is sent to none", async () => {
  const { app, live, used, sql, reset } = meteredApp(titlesUpTo(100), (db) => {
    const Board = async () => <p>{(await db.select().from(tasks)).map(({ title }) => title).join()}</p>;
    Board.shared = true;
    return { components: { Board }, page: () => <Board /> };
  });
  const viewers = await gather(app);
  await expect.poll(() => live.stats().subscriptions).toBe(VIEWERS);
  expect(used).toMatchObject({ renders: 1, queries: 1 });
  reset();
  sql("update tasks set rank = 1");
  await expect.poll(() => used.renders).toBe(1);
  sql(RENAME_ALL);
  await heard(viewers, 1);
  for (const { news } of viewers) expect(news()[0].html).toContain("TASK 1,TASK 2,");
  expect(used).toMatchObject({ renders: 2, queries: 2 });
});

test("a LiveList's keys are read once for all its viewers, and a row's edit reaches only that row", async () => {
  const Row = ({ task }) => <li>{task.title}</li>;
  Row.subscribesTo = { task: tasks };
  const { app, live, used, sql, reset } = meteredApp(titlesUpTo(3), () => ({
    components: { Row },
    page: () => <LiveList of={Row} as="ul" />,
  }));
  const viewers = await gather(app, 100);
  await expect.poll(() => live.stats().subscriptions).toBe(400);
  reset();
  sql("insert into tasks (title) values ('new')");
  await heard(viewers, 1);
  expect(used).toMatchObject({ renders: 0, queries: 1 });
  sql("update tasks set title = 'edited' where id = 2");
  await heard(viewers, 2);
  for (const { news, instances } of viewers)
    expect(news()).toMatchObject([{ type: "delta" }, { type: "stale", ids: [instances[2].id] }]);
});

test("a write that no page shows costs no render, query or byte, and identical HTML is not patched", async () => {
  const Row = ({ task }) => <p>{task.title}</p>;
  Row.subscribesTo = { task: tasks };
  const { front, used, sql, reset } = meteredApp(titlesUpTo(2), (db) => ({
    components: { Row },
    page: () => <Row task={db.select().from(tasks).get()} />,
  }));
  const page = await visit(front, "/");
  onTestFinished(() => page.close());
  let patches = 0;
  page.document.addEventListener("live:patched", () => patches++);
  reset();
  sql("update tasks set title = 'unseen' where id = 2; insert into projects values (3, 'Three')");
  // One turn hands the change over, and the next would announce it.
  for (let turn = 0; turn < 5; turn++) await nextTurn();
  expect(used).toMatchObject({ renders: 0, queries: 0, bytes: 0 });

  sql("update tasks set rank = 1 where id = 1");
  await expect.poll(() => used.renders).toBe(1);
  await page.idle();
  expect(patches).toBe(0);
  sql("update tasks set title = 'seen' where id = 1");
  await expect.poll(() => patches).toBe(1);
});

import { and, eq, inArray, sql } from "drizzle-orm";
import { cached, dependOn, untracked } from "hono-live";
import { expect, test } from "vitest";
import { createApp } from "../../test/support/app.tsx";
import { createDatabase, members, projects, tasks } from "../../test/support/database.ts";
import { sender } from "../../test/support/wire.ts";

/** Opens a page of `<Card>`s, and tells which of them a write makes stale. */
async function watch({ source }, Card, page = () => <Card />, components = {}) {
  const Marker = () => <hr />;
  Marker.broadcasts = { stream: "marker" };
  const { app, live } = createApp({
    source,
    components: { Card, Marker, ...components },
    page: async () => [<Marker />, await page()],
  });
  const client = sender(app);
  const { instances, main } = await client.load();
  const [marker, ...cards] = instances;
  const { messages } = await client.listen(instances);
  const stale = () => messages.flatMap((message) => (message.type === "stale" ? message.ids : []));
  async function staleAfter(write) {
    await write();
    // The marker is announced no earlier than the write, so by then nothing more is to come.
    await source.settle();
    await new Promise(setImmediate);
    await live.broadcast("marker");
    await expect.poll(stale).toContain(marker.id);
    const found = stale();
    messages.length = 0;
    return cards.flatMap(({ id }, index) => (found.includes(id) ? [index] : []));
  }
  return { staleAfter, main, cards, client };
}

const retitle = (db, id) => () => db.update(tasks).set({ title: sql`title || '!'` }).where(eq(tasks.id, id));

function rowCard(subscription) {
  const Card = ({ row }) => <p>{Object.values(row).join()}</p>;
  Card.subscribesTo = { row: subscription };
  return Card;
}

test("a row component is stale for its own row alone, goes with it, and comes back with it", async () => {
  const data = createDatabase(["A", "B"]);
  const { db } = data;
  const Card = rowCard(tasks);
  const rows = db.select().from(tasks).all();
  const { staleAfter, client, cards } = await watch(data, Card, () => rows.map((row) => <Card row={row} />));
  expect(await staleAfter(retitle(db, 2))).toEqual([1]);
  expect(await staleAfter(() => db.insert(tasks).values({ title: "C" }))).toEqual([]);
  expect(await staleAfter(() => db.delete(tasks).where(eq(tasks.id, 1)))).toEqual([0]);
  const gone = await client.render(cards[0]);
  expect(gone.html).toBe("<!---->");
  await db.insert(tasks).values(rows[0]);
  expect((await client.render(gone.instances[0])).html).toBe("<p>1,1,A,false,</p>");
});

test("only limits which operations count", async () => {
  const data = createDatabase(["A", "B"]);
  const { db } = data;
  const [Card, Deletes] = [["update"], ["delete"]].map((only) => rowCard({ table: tasks, only }));
  const row = db.select().from(tasks).get();
  const page = () => [<Card row={row} />, <Deletes row={row} />];
  const { staleAfter, client, cards } = await watch(data, Card, page, { Deletes });
  expect(await staleAfter(retitle(db, 1))).toEqual([0]);
  expect(await staleAfter(() => db.delete(tasks))).toEqual([1]);
  // A catch-up renders it all the same, and must then leave its HTML alone.
  expect((await client.render(cards[0])).html).toBeUndefined();
});

test("composite keys with any text in them reach their own row", async () => {
  const data = createDatabase();
  const { db } = data;
  const userIds = [
    "a,b",
    '"]',
    "'; drop table members; --",
    "line\r\nbreak",
    "nul\0",
    "nul",
    "</p>",
    "",
    "😀",
  ];
  for (const userId of userIds) await db.insert(members).values({ projectId: 1, userId });
  const Card = ({ row }) => <p>{userIds.indexOf(row.userId)}</p>;
  Card.subscribesTo = { row: members };
  const page = () => userIds.map((userId) => <Card row={{ projectId: 1, userId }} />);
  const { staleAfter, client, cards } = await watch(data, Card, page);
  for (const [index, userId] of userIds.entries()) {
    expect((await client.render(cards[index])).html).toBe(`<p>${index}</p>`);
    expect(await staleAfter(() => db.delete(members).where(eq(members.userId, userId)))).toContain(index);
    expect((await client.render(cards[index])).html).toBe("<!---->");
  }
});

const inOne = eq(tasks.projectId, 1);

test.each(
  Object.entries({
    "the select builder": (db) => db.select().from(tasks).where(inOne),
    "a synchronous query": (db) => db.select().from(tasks).where(inOne).all(),
    "a join": (db) =>
      db.select().from(projects).innerJoin(tasks, eq(tasks.projectId, projects.id)).where(inOne),
    "a subquery": (db) =>
      db
        .select()
        .from(projects)
        .where(inArray(projects.id, db.select({ id: tasks.projectId }).from(tasks).where(inOne))),
    "db.query": (db) => db.query.tasks.findMany({ where: and(inOne, eq(tasks.done, false)) }),
    $count: (db) => db.$count(tasks, inOne),
    "a prepared statement": (db) =>
      db
        .select()
        .from(tasks)
        .where(eq(tasks.projectId, sql.placeholder("id")))
        .prepare()
        .all({ id: 1 }),
    "raw SQL": (db) => db.all(sql`select title from tasks where project_id = ${1}`),
  }),
)("%s is tracked, and an unrelated write renders nothing", async (_, query) => {
  const data = createDatabase(["A"]);
  const { db } = data;
  const Plain = async () => JSON.stringify(await query(db));
  const Card = () => (
    <p>
      <Plain />
    </p>
  );
  const { staleAfter } = await watch(data, Card);
  expect(await staleAfter(() => db.insert(tasks).values({ title: "Elsewhere", projectId: 2 }))).toEqual([]);
  expect(await staleAfter(retitle(db, 1))).toEqual([0]);
  expect(await staleAfter(() => db.update(tasks).set({ projectId: 2 }).where(eq(tasks.id, 1)))).toEqual([0]);
});

test("cached runs once for the same arguments, and every caller subscribes to what it read", async () => {
  const data = createDatabase(["A"]);
  const runs = [];
  const count = cached(async ({ id }) => {
    runs.push(id);
    await null;
    return data.db.$count(tasks, eq(tasks.projectId, id));
  });
  const Card = async ({ id }) => <p>{await count({ id })}</p>;
  const { staleAfter, main } = await watch(data, Card, () => [1, 2, 1].map((id) => <Card id={id} />));
  expect([main, runs]).toEqual(["<hr/><p>1</p><p>0</p><p>1</p>", [1, 2]]);
  expect(await staleAfter(retitle(data.db, 1))).toEqual([0, 2]);
});

test("untracked leaves a read out, and dependOn declares one that tracking can't see", async () => {
  const data = createDatabase(["A"]);
  const { db, client } = data;
  async function Card() {
    dependOn(projects);
    const names = client.prepare("select name from projects").pluck().all();
    return <p>{[...names, await untracked(() => db.$count(tasks))]}</p>;
  }
  const { staleAfter, main } = await watch(data, Card);
  expect(main).toBe("<hr/><p>OneTwo1</p>");
  expect(await staleAfter(() => db.delete(tasks))).toEqual([]);
  expect(await staleAfter(() => db.update(projects).set({ name: "New" }))).toEqual([0]);
});

test("a commit between a route's read and its render is caught up when the page connects", async () => {
  const data = createDatabase(["A", "B"]);
  const { db } = data;
  const Card = rowCard(tasks);
  const { staleAfter, main } = await watch(data, Card, async () => {
    const rows = await db.select().from(tasks);
    await retitle(db, 2)();
    await new Promise(setImmediate);
    return rows.map((row) => <Card row={row} />);
  });
  expect(main).not.toContain("B!");
  expect(await staleAfter(() => {})).toEqual([1]);
});

test("a render never shows what an open transaction wrote, even one that began while it ran", async () => {
  const { db, client, source } = createDatabase(["A"]);
  let renders = 0;
  async function Card() {
    if (renders++ === 0) {
      client.exec("begin; update tasks set title = 'uncommitted'");
      setImmediate(() => client.exec("rollback"));
    }
    return <p>{(await db.select().from(tasks))[0].title}</p>;
  }
  const { main } = await sender(createApp({ source, components: { Card }, page: () => <Card /> }).app).load();
  expect(main).toBe("<p>A</p>");
});

import { eq, inArray, sql } from "drizzle-orm";
import { dependOn } from "hono-live";
import { expect, test } from "vitest";
import { createApp } from "../../../test/support/app.tsx";
import { open } from "../../testing/visit.fixture.ts";
import { openApp, projects, tasks } from "./app.fixture.ts";

async function show(source: object, reads: Record<string, () => unknown>) {
  async function Result({ name }: { name: string }) {
    return <p>{[await reads[name]()].flat().join(" ")}</p>;
  }
  const page = () => Object.keys(reads).map((name) => <Result name={name} />);
  const { document } = await open(createApp({ source, components: { Result }, page }).app, "/");
  return () => expect.poll(() => [...document.querySelectorAll("p")].map((result) => result.textContent));
}

test("ordinary and indirect writes leave a page with the order and members of a fresh load", async () => {
  const { db, source } = openApp();
  const rows = () =>
    db.select().from(tasks).where(eq(tasks.projectId, 1)).orderBy(tasks.rank, tasks.id).all();
  const shown = await show(source, { titles: () => rows().map(({ title }) => title) });
  const added = { id: 9, projectId: 1, title: "new" };
  const upsert = db
    .insert(tasks)
    .values(added)
    .onConflictDoUpdate({ target: tasks.id, set: { title: "again" } });
  const steps = [
    [db.update(tasks).set({ rank: sql`-id` }), "b a"],
    [db.insert(tasks).values(added), "new b a"],
    [upsert, "again b a"],
    [db.update(tasks).set({ projectId: 2 }).where(eq(tasks.id, 2)), "again a"],
    [db.delete(tasks).where(eq(tasks.id, 9)), "a"],
    [db.delete(projects).where(eq(projects.id, 1)), ""],
  ] as const;
  for (const [write, titles] of steps) {
    await write;
    await shown().toEqual([titles]);
  }
});

test("a rename shows through a join, a relation, a subquery and declared raw SQL", async () => {
  const { db, source } = openApp();
  const first = eq(tasks.id, 1);
  const named = db.select({ id: projects.id }).from(projects).where(eq(projects.name, "renamed"));
  const shown = await show(source, {
    join: () =>
      db.select().from(tasks).innerJoin(projects, eq(projects.id, tasks.projectId)).where(first).get()
        ?.projects.name,
    relation: async () =>
      (await db.query.tasks.findFirst({ where: first, with: { project: true } }))?.project.name,
    subquery: () => db.$count(tasks, inArray(tasks.projectId, named)),
    raw() {
      dependOn(projects);
      return db.$client.prepare("select name from projects where id = 1").pluck().get();
    },
  });
  await shown().toEqual(["one", "one", "0", "one"]);
  await db.update(projects).set({ name: "renamed" }).where(eq(projects.id, 1));
  await shown().toEqual(["renamed", "renamed", "2", "renamed"]);
});

test("a row that a route read from a transaction that then rolled back is never shown", async () => {
  const { db, client, source } = openApp();
  const Title = ({ task }: { task: typeof tasks.$inferSelect }) => <p>{task.title}</p>;
  Title.subscribesTo = { task: tasks };
  async function page() {
    const [task] = await db.select().from(tasks).where(eq(tasks.id, 1));
    client.exec("rollback");
    return <Title task={task} />;
  }
  const { app } = createApp({ source, components: { Title }, page });
  client.exec("begin; update tasks set title = 'uncommitted'");
  expect(await (await app.request("/")).text()).toContain(">a</p>");
});

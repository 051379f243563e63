import { and, eq, exists, inArray, or, sql } from "drizzle-orm";
import { drizzle } from "drizzle-orm/better-sqlite3";
import { alias, integer, sqliteTable, sqliteView } from "drizzle-orm/sqlite-core";
import { drizzle as proxy } from "drizzle-orm/sqlite-proxy";
import { expect, test } from "vitest";
import { describeAll, track } from "../source.fixture.ts";
import { openApp, projects, SAMPLE, schema, tasks } from "./app.fixture.ts";
import { sqlite } from "./index.ts";

type Db = ReturnType<typeof openApp>["db"];
const VIEW =
  "create view open_tasks as select tasks.id from tasks join projects on projects.id = project_id where project_id = 2;";
const openTasks = sqliteView("open_tasks", { id: integer() }).existing();
const twin = alias(tasks, "twin");
const ofProject = (db: Db, id: number) => db.select().from(tasks).where(eq(tasks.projectId, id));

test.each<[string, (db: Db) => unknown, string[]]>([
  ["a select", (db) => ofProject(db, 1), ["tasks project_id=1"]],
  [
    "several conditions, the key first",
    (db) =>
      db
        .select()
        .from(tasks)
        .where(and(eq(tasks.rank, 3), eq(tasks.title, "a"), inArray(tasks.id, [1, 2]))),
    ["tasks id=1,2 rank=3"],
  ],
  [
    "an or of one column",
    (db) =>
      db
        .select()
        .from(tasks)
        .where(or(eq(tasks.id, 1), eq(tasks.id, 2))),
    ["tasks id=1,2"],
  ],
  [
    "a raw or inside and()",
    (db) =>
      db
        .select()
        .from(tasks)
        .where(and(eq(tasks.id, 1), sql`done or rank`)),
    ["tasks"],
  ],
  [
    "a long list",
    (db) =>
      db
        .select()
        .from(tasks)
        .where(and(eq(tasks.projectId, 1), inArray(tasks.id, [...Array(500).keys()]))),
    ["tasks project_id=1"],
  ],
  ["$count", (db) => db.$count(tasks, eq(tasks.projectId, 2)), ["tasks project_id=2"]],
  [
    "a prepared statement",
    (db) =>
      db
        .select()
        .from(tasks)
        .where(eq(tasks.id, sql.placeholder("id")))
        .prepare()
        .get({ id: 3 }),
    ["tasks id=3"],
  ],
  ["raw SQL", (db) => db.all(sql`SELECT * FROM main.Tasks WHERE ID = ${"02"}`), ["tasks id=2"]],
  [
    "parameters that the driver spreads",
    (db) => db.all(sql`select * from tasks where done = ${sql.param([])} and id = ${sql.param([0, 1])}`),
    ["tasks"],
  ],
  [
    "a join",
    (db) =>
      db.select().from(projects).leftJoin(tasks, eq(tasks.projectId, projects.id)).where(eq(projects.id, 1)),
    ["projects id=1", "tasks project_id=1"],
  ],
  [
    "a self-join",
    (db) => db.select().from(tasks).innerJoin(twin, eq(twin.rank, tasks.id)).where(eq(tasks.id, 1)),
    ["tasks id=1", "tasks rank=1"],
  ],
  [
    "a correlated subquery",
    (db) =>
      db
        .select()
        .from(projects)
        .where(
          and(eq(projects.id, 2), exists(db.select().from(tasks).where(eq(tasks.projectId, projects.id)))),
        ),
    ["projects id=2", "tasks project_id=2"],
  ],
  [
    "db.query with nested relations",
    (db) =>
      db.query.projects.findFirst({
        where: eq(projects.id, 1),
        with: { tasks: { limit: 5, with: { project: true } } },
      }),
    ["projects id=1", "tasks project_id=1"],
  ],
  [
    "a relation that the filter says nothing about",
    (db) => db.query.tasks.findMany({ where: eq(tasks.id, 1), with: { project: true } }),
    ["projects", "tasks id=1"],
  ],
  ["a union", (db) => ofProject(db, 1).union(ofProject(db, 2)), ["tasks project_id=1", "tasks project_id=2"]],
  [
    "a common table expression",
    (db) => {
      const mine = db.$with("mine").as(ofProject(db, 1));
      return db.with(mine).select().from(mine);
    },
    ["tasks project_id=1"],
  ],
  ["a view", (db) => db.select().from(openTasks), ["projects id=2", "tasks project_id=2"]],
  ["a write", (db) => db.update(tasks).set({ rank: 1 }).returning(), []],
])("tracks %s", async (_, read, expected) => {
  const { db } = openApp(SAMPLE + VIEW);
  expect(describeAll((await track(() => read(db))).dependencies)).toEqual(expected);
});

test("an unrelated write matches nothing, and a row that leaves a filter does", async () => {
  const { db, heard, changesOf } = openApp();
  const { dependencies } = await track(() => ofProject(db, 1));
  changesOf(
    "update tasks set title = 'x' where id = 3; insert into tasks (project_id) values (2); update projects set name = id",
  );
  expect(heard.affects(dependencies)).toBe(false);
  changesOf("update tasks set project_id = 2 where id = 1");
  expect(heard.affects(dependencies)).toBe(true);
});

test("long values are shortened and still match", async () => {
  const { db, heard, changesOf } = openApp();
  const name = "Long".repeat(2000);
  const { dependencies } = await track(() => db.select().from(projects).where(eq(projects.name, name)));
  expect(JSON.stringify(dependencies).length).toBeLessThan(80);
  changesOf(() => db.insert(projects).values({ name }).run());
  expect(heard.affects(dependencies)).toBe(true);
});

test("statements prepared earlier are tracked, and the app's logger still logs", async () => {
  const logged: string[] = [];
  const db = drizzle(":memory:", { logger: { logQuery: (text) => logged.push(text) } });
  db.$client.exec(SAMPLE);
  const prepared = db.select().from(projects).prepare();
  const source = sqlite(db, schema);
  expect((await track(() => prepared.all())).dependencies).toEqual([{ topic: "projects" }]);
  expect(logged).toHaveLength(1);
  await source.close();
});

test("a table outside the schema is watched all the same", async () => {
  const { db, heard, changesOf } = openApp(`${SAMPLE} create table notes (id integer primary key)`);
  const { dependencies } = await track(() => db.all(sql`select * from notes`));
  changesOf("insert into notes values (1)");
  expect(heard.affects(dependencies)).toBe(true);
});

test.each([
  ["create virtual table hidden using fts5 (a)", "a virtual table"],
  ["create temp table hidden (a)", "a temporary table"],
  ["attach ':memory:' as more; create table more.hidden (a)", "an attached database"],
])("reading what can't be watched is an error in a render only: %s", async (ddl, kind) => {
  const { db, client } = openApp();
  client.exec(ddl);
  const read = () => db.all(sql`select * from hidden`);
  await expect(track(read)).rejects.toThrow(new RegExp(`"hidden".*${kind}.*untracked`));
  expect(read()).toEqual([]);
});

test("dependenciesOn takes a table or a view", () => {
  const { source } = openApp(SAMPLE + VIEW);
  expect(source.dependenciesOn(tasks)).toEqual([{ topic: "tasks" }]);
  expect(() => source.dependenciesOn(twin)).toThrow("not an alias");
  expect(source.dependenciesOn(openTasks).map(({ topic }) => topic)).toEqual(["tasks", "projects"]);
  expect(() => source.dependenciesOn({})).toThrow("dependOn() names something that is not a Drizzle table");
});

test("an author's slips name the user and the fix", () => {
  const keyless = sqliteTable("keyless", { a: integer() });
  const { db, source } = openApp(SAMPLE, { tasks, keyless });
  expect(() => source.table(keyless, "Row")).toThrow(
    /^Row uses the table "keyless", which has no primary key.*Declare one/,
  );
  expect(() => source.table(projects, "Row")).toThrow(
    /^Row uses the table "projects", which is missing.*Export it/,
  );
  expect(() => source.table(openTasks, "Row")).toThrow(/^Row names something that is not a Drizzle table/);
  expect(() => sqlite(db, {})).toThrow("import * as schema");
  expect(() => sqlite(proxy(async () => ({ rows: [] })) as never, schema)).toThrow(
    /SQLiteRemote.*drizzle-orm\/better-sqlite3/,
  );
  expect(() => sqlite(db.$client as never, schema)).toThrow("not a Drizzle db");
});

import { AsyncLocalStorage } from "node:async_hooks";
import { eq, sql } from "drizzle-orm";
import { drizzle } from "drizzle-orm/node-postgres";
import * as core from "drizzle-orm/pg-core";
import pg from "pg";
import { describe, expect, test } from "vitest";
import { runSql } from "../../../test/services/index.ts";
import { AWKWARD_TEXTS, describeAll, track } from "../source.fixture.ts";
import { DRIVERS, openSource, projects, SAMPLE, schema, tasks, useServer } from "./app.fixture.ts";
import { postgres } from "./index.ts";

const { openApp, createDatabase } = useServer();
const { pgTable, integer, text } = core;
const row = (topic: string, id: number) => ({ topic, where: [["id", [String(id)]]] as const });
const keyed = (name: string) => pgTable(name, { id: integer().primaryKey() });

describe.each(DRIVERS)("%s", (driver) => {
  test("writes from anywhere give their rows, outside any request's context", async () => {
    const request = new AsyncLocalStorage<string>();
    const { db, source, heard, changesOf } = await request.run("admin", () => openApp(driver));
    const contexts = new Set();
    source.listen({ changes: () => contexts.add(request.getStore()), reset() {}, error() {} });

    const image = (project_id: string) => ({ id: "4", project_id });
    expect(await changesOf(() => db.insert(tasks).values({ id: 4, projectId: 2 }))).toEqual([
      { topic: "tasks", operation: "insert", rows: [image("2")] },
    ]);
    expect(
      await changesOf("insert into tasks values (4, 1) on conflict (id) do update set project_id = 1"),
    ).toEqual([{ topic: "tasks", operation: "update", rows: [image("2"), image("1")] }]);
    await changesOf("delete from projects where id = 1");
    expect([1, 3, 4].map((id) => heard.affects(row("tasks", id)))).toEqual([true, false, true]);
    expect(await changesOf("update tasks set title = 'x' where false")).toEqual([]);
    expect(await changesOf("truncate tasks")).toEqual([{ topic: "tasks", operation: "delete" }]);
    expect([...contexts]).toEqual([undefined]);
  });

  test("only what commits is reported, and only then", async () => {
    const { db, heard, caughtUp } = await openApp(driver);
    const undone = async (tx: Pick<typeof db, "delete">) => {
      await tx.delete(tasks);
      throw new Error("undo");
    };
    await expect(db.transaction(undone)).rejects.toThrow("undo");
    await db.transaction(async (tx) => {
      await tx.delete(tasks).where(eq(tasks.id, 1));
      await expect(tx.transaction(undone)).rejects.toThrow("undo");
      await caughtUp();
      expect(heard.changes).toEqual([]);
    });
    await caughtUp();
    expect(heard.changes).toMatchObject([{ rows: [{ id: "1" }] }]);
  });

  test("tracks the builder, relations, prepared statements, transactions and views", async () => {
    const { db, source } = await openApp(
      driver,
      `${SAMPLE} create view second as select id from tasks where project_id = 2`,
    );
    const second = core.pgView("second", { id: integer() }).existing();
    const prepared = db
      .select()
      .from(tasks)
      .where(eq(tasks.id, sql.placeholder("id")))
      .prepare("one");
    const of = async (read: () => unknown) => describeAll((await track(read)).dependencies);

    expect(await of(() => db.$count(tasks, eq(tasks.projectId, 2)))).toEqual(["tasks project_id=2"]);
    expect(await of(() => prepared.execute({ id: 3 }))).toEqual(["tasks id=3"]);
    expect(await of(() => db.transaction((tx) => tx.select().from(projects)))).toEqual(["projects"]);
    expect(await of(() => db.select().from(second))).toEqual(["tasks project_id=2"]);
    expect(describeAll(source.dependenciesOn(second))).toEqual(["tasks project_id=2"]);
    const nested = {
      where: eq(projects.id, 1),
      with: { tasks: { limit: 5, with: { project: true } } },
    } as const;
    expect(await of(() => db.query.projects.findFirst(nested))).toEqual([
      "projects id=1",
      "tasks project_id=1",
    ]);

    const table = source.table(tasks, "Test");
    const list = table.list({ where: { projectId: 1 }, orderBy: { title: "desc" }, limit: 5 });
    expect(await track(() => list.keys())).toMatchObject({ result: ["2", "1"], dependencies: [] });
    expect(describeAll([list.dependency])).toEqual(["tasks project_id=1"]);

    await source.close();
    expect(await of(() => db.select().from(tasks))).toEqual([]);
  });

  test("keys of every type load their rows and match their own changes", async () => {
    const app = core.pgSchema("App's $body$");
    const mood = core.pgEnum("mood", ["up", "down"]);
    const bytea = core.customType<{ data: Buffer }>({ dataType: () => "bytea" });
    const kinds = [
      ["uuid", core.uuid(), ["a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11", "00000000-0000-0000-0000-000000000000"]],
      ["bigint", core.bigint({ mode: "bigint" }), ["1", "9223372036854775807"]],
      ["bigint", core.bigint({ mode: "number" }), ["-1", "9007199254740991"]],
      ["numeric", core.numeric(), ["1.50", "2"]],
      ["timestamp", core.timestamp(), ["2024-03-31 02:30:00.123999", "2024-03-31 02:30:00.124"]],
      [
        "timestamptz",
        core.timestamp({ withTimezone: true }),
        ["2024-01-01 10:00:00.000001+05:30", "1999-01-01 00:00Z"],
      ],
      [
        "timestamptz",
        core.timestamp({ withTimezone: true, mode: "string" }),
        ["2024-01-01 10:00:00.5Z", "2025-01-01"],
      ],
      ["date", core.date({ mode: "date" }), ["2024-02-29", "2024-03-01"]],
      ["boolean", core.boolean(), ["true", "false"]],
      ["char(4)", core.char({ length: 4 }), ["a", "b"]],
      ["mood", mood(), ["up", "down"]],
      ["bytea", bytea(), ["\\x00ff", "\\x"]],
      ["text", text(), AWKWARD_TEXTS],
    ] as const;
    const tables = kinds.map(([, column], index) => app.table(`T${index}`, { id: column.primaryKey() }));
    const ddl = kinds.map(
      ([type], index) => `create table "App's $body$"."T${index}" (id ${type} primary key);`,
    );
    const { db, source, heard, changesOf } = await openApp(
      driver,
      `create schema "App's $body$"; create type mood as enum ('up', 'down'); ${ddl.join("")}`,
      { ...tables },
    );

    for (const [index, [type, , values]] of kinds.entries()) {
      const things = tables[index] as (typeof tables)[number];
      const table = source.table(things, "Test");
      const seen = new Set<string>();
      for (const value of values) {
        await changesOf(() =>
          db.transaction(async (tx) => {
            await tx.execute(sql`set local timezone = 'Asia/Kathmandu'`);
            await tx.execute(sql`insert into ${things} values (${value}::text::${sql.raw(type)})`);
          }),
        );
        const rows = await db.select().from(things);
        const keys = rows.map((one) => table.keyOf(one) as string);
        const loaded = await table.load(keys);
        expect(
          keys.map((key) => loaded.get(key)),
          type,
        ).toEqual(rows);
        const added = keys.filter((key) => !seen.has(key));
        expect(added, type).toHaveLength(1);
        expect(
          keys.filter((key) => heard.affects(table.dependencyOn(key))),
          type,
        ).toEqual(added);
        seen.add(added[0] as string);
      }
    }
  });

  test("a row with a composite key loads just as Drizzle selects it", async () => {
    const wide = pgTable(
      "wide",
      {
        teamId: core.uuid(),
        at: core.timestamp(),
        data: core.jsonb(),
        tags: text().array(),
        days: core.timestamp().array(),
        span: core.interval(),
        spot: core.point(),
        price: core.numeric(),
      },
      (own) => [core.primaryKey({ columns: [own.teamId, own.at] })],
    );
    const { db, source } = await openApp(
      driver,
      `create table wide (team_id uuid, at timestamp, data jsonb, tags text[], days timestamp[], span interval, spot point, price numeric, primary key (team_id, at));
       insert into wide values (gen_random_uuid(), now(), '{"a_b": [1]}', '{x,"y z"}', '{2024-01-01}', '1 day', '(1,2)', 1.10)`,
      { wide },
    );
    const table = source.table(wide, "Test");
    const rows = await db.select().from(wide);
    expect([...(await table.load(await table.list({}).keys())).values()]).toEqual(rows);
    expect(rows).toHaveLength(1);
  });

  test("the bus carries any text to every server, in order", async () => {
    const one = await openApp(driver);
    const two = await openSource(driver, one.url);
    const texts = [...AWKWARD_TEXTS, "same", "same", "\0\ud800", "😀".repeat(300_000), "last"];
    const others = ["b".repeat(50_000), "bb"];
    await runSql(one.url, "notify hono_live_bus, 'not ours'; notify hono_live_bus, 'x 1 !!'");
    await Promise.all([
      ...texts.map((message) => one.source.bus.publish(message)),
      ...others.map((message) => two.source.bus.publish(message)),
    ]);
    for (const { bus } of [one, two]) {
      await expect.poll(() => bus.messages.length).toBe(texts.length + others.length);
      expect(bus.messages.filter((message) => !others.includes(message))).toEqual(texts);
    }
    await one.source.bus.close();
    await expect(one.source.bus.publish("late")).rejects.toMatchObject({ code: "not-published" });
  });
});

test("a read made as soon as a slow write is reported sees it", async () => {
  const { db, source } = await openApp("node-postgres");
  const title = new Promise((resolve, error) => {
    const read = async () => (await db.select().from(tasks).where(eq(tasks.id, 1)))[0]?.title;
    source.listen({ changes: () => resolve(read()), reset() {}, error });
  });
  await db.execute("update tasks set title = 'slow' where id = 1; select pg_sleep(0.3)");
  expect(await title).toBe("slow");
});

test("no size or content of a row, and no number of rows, fails a write", async () => {
  const { changesOf } = await openApp(
    "node-postgres",
    `${SAMPLE} alter table tasks add data json, add other_id text`,
  );
  const wide = `update tasks set title = repeat('x', 20000), data = '{"a": "\\u0000"}' where id = 1`;
  expect((await changesOf(wide))[0]?.rows).toHaveLength(2);
  for (const length of [7800, 7870, 7880, 7890, 8000, 100_000]) {
    const write = `delete from tasks where id = 9; insert into tasks (id, project_id, other_id) values (9, 1, repeat('x', ${length}))`;
    expect((await changesOf(write)).at(-1)?.operation).toBe("insert");
  }
  expect(await changesOf("insert into tasks select n, 1 from generate_series(10, 5000) n")).toEqual([
    { topic: "tasks", operation: "insert" },
  ]);
});

test("partitions, present and future, and heirs report as their parent", async () => {
  const { db, url, heard, changesOf } = await openApp(
    "node-postgres",
    `create table events (id integer primary key) partition by range (id);
     create table low partition of events for values from (0) to (10);
     create table animals (id integer primary key); create table cats (lives integer) inherits (animals)`,
    { events: keyed("events"), animals: keyed("animals") },
  );
  const { dependencies } = await track(() => db.execute(sql`select * from low where id = 1`));
  expect(describeAll(dependencies)).toEqual(["events id=1"]);
  expect(await changesOf("insert into low values (1)")).toEqual([
    { topic: "events", operation: "insert", rows: [{ id: "1" }] },
  ]);
  expect(await changesOf("update events set id = 2")).toMatchObject([{ rows: [{ id: "1" }, { id: "2" }] }]);
  expect(await changesOf("insert into cats values (1, 9)")).toMatchObject([{ topic: "animals" }]);

  await runSql(
    url,
    "create table high partition of events for values from (10) to (9999); insert into high values (10)",
  );
  await expect.poll(() => heard.resets).toBeGreaterThan(0);
  const bulk = await changesOf("insert into high select generate_series(11, 5000)");
  expect(bulk.length).toBeLessThan(300);
  expect(heard.affects(row("events", 5000))).toBe(true);
  await changesOf("truncate low");
  await expect.poll(() => heard.resets).toBeGreaterThan(0);
  expect(heard.errors).toEqual([]);
});

test("the tables behind a row security policy are dependencies", async () => {
  const { db } = await openApp(
    "node-postgres",
    `${SAMPLE} alter table tasks enable row level security;
     create policy seen on tasks using (project_id in (select id from projects))`,
  );
  expect(describeAll((await track(() => db.select().from(tasks))).dependencies)).toEqual([
    "projects",
    "tasks",
  ]);
});

test("reading what is not watched is an error that gives the fix", async () => {
  const { db, source } = await openApp(
    "node-postgres",
    `${SAMPLE} create materialized view totals as select 1`,
    { tasks },
  );
  await expect(track(() => db.select().from(projects))).rejects.toThrow(
    /"projects", which is missing from the schema.*Export it/,
  );
  await expect(track(() => db.execute(sql`select * from totals`))).rejects.toThrow(
    /materialized view.*untracked/,
  );
  expect(() => source.table(projects, "Row")).toThrow('Row uses the table "projects"');
  expect(await db.$count(projects)).toBe(2);
});

test.each(["view", "materialized view"])(
  "rows of a %s that is declared as a table are refused",
  async (kind) => {
    const things = keyed("things");
    const subscribe = async () => {
      const ddl = `${SAMPLE} create ${kind} things as select id from tasks`;
      (await openApp("node-postgres", ddl, { tasks, things })).source.table(things, "Row");
    };
    await expect(subscribe()).rejects.toThrow(/"things", which is not an ordinary table.*with a query/);
  },
);

test("a single Client and a db with replicas are refused", async () => {
  const url = await createDatabase();
  await expect(postgres(drizzle(new pg.Client(url)), schema)).rejects.toThrow(/single Client.*with a Pool/);
  await expect(postgres(core.withReplicas(drizzle(url), [drizzle(url)]), schema)).rejects.toThrow(
    "read replicas",
  );
});

import Database from "better-sqlite3";
import { eq, sql } from "drizzle-orm";
import { drizzle } from "drizzle-orm/better-sqlite3";
import { describe, expect, test } from "vitest";
import { describeAll, record, track } from "../source.fixture.ts";
import { openApp, projects, SAMPLE, schema, tasks } from "./app.fixture.ts";
import { sqlite } from "./index.ts";

describe("migrations", () => {
  const REBUILD = `
    create table new_tasks (id integer primary key, project_id integer, title text, done integer);
    insert into new_tasks select id, project_id, title, done from tasks;
    drop table tasks; alter table new_tasks rename to tasks`;

  describe.each(["client", "other"] as const)("through the %s connection", (who) => {
    test.each([
      ["a rebuilt table", REBUILD],
      ["a dropped column", "begin; drop index tasks_rank; alter table tasks drop column rank; commit"],
      ["a renamed column", "alter table tasks rename column rank to place"],
    ])("writes and changes go on after %s", async (_, migration) => {
      const app = openApp();
      app[who].exec(migration);
      await expect.poll(() => app.heard.resets).toBeGreaterThan(0);
      expect(app.heard.errors).toEqual([]);
      expect(app.changesOf("update tasks set title = 'x' where id = 1")).toMatchObject([{ topic: "tasks" }]);
    });
  });

  test("a table that another process drops leaves nothing behind to break later migrations", async () => {
    const { client, other, heard, changesOf } = openApp();
    other.exec("drop table tasks");
    await expect.poll(() => heard.resets).toBe(1);
    changesOf("alter table projects rename to teams; create table tasks (id integer primary key)");
    expect(changesOf("insert into tasks values (1)")).toHaveLength(1);
    expect(heard.errors).toEqual([]);
    expect(() => client.exec("pragma writable_schema = on; delete from sqlite_master")).toThrow(
      "may not be modified",
    );
  });

  test("a migration that fails or is rolled back leaves changes flowing", () => {
    const { client, changesOf } = openApp();
    changesOf(() => expect(() => client.exec("alter table tasks drop column missing")).toThrow());
    expect(changesOf("delete from tasks where id = 1")).toHaveLength(1);
    changesOf("begin");
    changesOf("alter table tasks add column more; rollback");
    expect(changesOf("delete from tasks where id = 2")).toHaveLength(1);
  });

  test("PRAGMA temp_store, which drops the triggers, ends in a reset", () => {
    const { changesOf, heard } = openApp();
    changesOf("pragma temp_store = memory; delete from tasks where id = 1");
    expect(heard.resets).toBe(1);
    expect(changesOf("delete from tasks where id = 2")).toHaveLength(1);
  });

  test("the app's own temporary tables reset nothing", () => {
    const { changesOf, heard } = openApp();
    changesOf("create temp table scratch (a)");
    expect(heard.resets).toBe(0);
  });

  test("the source can be made before the tables are", async () => {
    const { db, client, source, heard, changesOf } = openApp("");
    const table = source.table(tasks, "Test");
    client.exec(SAMPLE);
    const { dependencies } = await track(() => db.select().from(tasks).where(eq(tasks.projectId, 2)));
    expect(describeAll(dependencies)).toEqual(["tasks project_id=2"]);
    changesOf("delete from tasks where id = 3");
    expect(heard.affects(dependencies) && heard.affects(table.dependencyOn("3"))).toBe(true);
  });
});

describe("lifetime", () => {
  test("close unhooks the db, leaves it open, and allows a new source", async () => {
    const { db, client, source, heard } = openApp();
    await source.close();
    await source.close();
    expect(client.prepare("select name from sqlite_temp_master").all()).toEqual([]);
    expect(Object.hasOwn(client, "prepare")).toBe(false);
    expect((await track(() => db.select().from(tasks))).dependencies).toEqual([]);

    const again = sqlite(db, schema);
    const heardAgain = record(again);
    db.delete(tasks).where(eq(tasks.id, 1)).run();
    again.settle();
    expect([heard.changes.length, heardAgain.changes.length]).toEqual([0, 1]);
    await again.close();
  });

  test("two sources on one db both hear, track once, and close apart", async () => {
    const { db, heard, changesOf } = openApp();
    const second = sqlite(db, schema);
    const heardToo = record(second);
    changesOf("delete from tasks where id = 1");
    expect(heardToo.changes).toEqual(heard.changes);
    expect((await track(() => db.select().from(tasks))).dependencies).toHaveLength(1);
    await second.close();
    expect(changesOf("delete from tasks where id = 2")).toHaveLength(1);
    expect((await track(() => db.select().from(tasks))).dependencies).toHaveLength(1);
  });

  test("closing inside a transaction that rolls back leaves writes working", async () => {
    const { client, source } = openApp();
    client.exec("begin");
    await source.close();
    client.exec("rollback; delete from tasks");
    expect(client.prepare("select count(*) from temp.hono_live_log").pluck().get()).toBe(0);
  });

  test("a read-only connection that asks for bigints hears of other processes", async () => {
    const { file, other } = openApp();
    const client = new Database(file, { readonly: true }).defaultSafeIntegers(true);
    const db = drizzle(client);
    const source = sqlite(db, schema);
    const heard = record(source);
    const { dependencies } = await track(() => db.select().from(projects).where(sql`id = ${1n}`));
    expect(describeAll(dependencies)).toEqual(["projects id=1"]);
    other.exec("delete from tasks");
    await expect.poll(() => heard.resets).toBe(1);
    expect(heard.errors).toEqual([]);
    client.close();
    await source.close();
  });

  test("a connection that can't take triggers says so, and still hears of other processes", async () => {
    const { file, other } = openApp();
    const client = new Database(file);
    client.pragma("query_only = on");
    const source = sqlite(drizzle(client), schema);
    const heard = record(source);
    await expect.poll(() => heard.errors).toMatchObject([{ code: "capture-failed" }]);
    heard.clear();
    other.exec("delete from tasks");
    await expect.poll(() => heard.resets).toBeGreaterThan(0);
    await source.close();
    client.close();
  });
});

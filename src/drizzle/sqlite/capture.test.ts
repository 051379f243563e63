import { AsyncLocalStorage } from "node:async_hooks";
import { setImmediate as nextTurn } from "node:timers/promises";
import { eq } from "drizzle-orm";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { track } from "../source.fixture.ts";
import { openApp, SAMPLE, tasks } from "./app.fixture.ts";

const row = (topic: string, id: number) => ({ topic, where: [["id", [String(id)]]] as const });

describe("writes", () => {
  test("insert, update, upsert and delete give their rows, and return what they did before", () => {
    const { db, changesOf } = openApp();
    const changes = changesOf(() => {
      expect(db.insert(tasks).values({ projectId: 2 }).run()).toEqual({ changes: 1, lastInsertRowid: 4 });
      db.update(tasks).set({ projectId: 1 }).where(eq(tasks.id, 4)).run();
      db.insert(tasks)
        .values({ id: 4, projectId: 1 })
        .onConflictDoUpdate({ target: tasks.id, set: { rank: 5 } })
        .run();
      expect(db.delete(tasks).where(eq(tasks.id, 4)).returning({ id: tasks.id }).all()).toEqual([{ id: 4 }]);
    });
    const image = (project_id: string, rank: string | null) => ({ id: "4", project_id, rank });
    expect(changes).toEqual([
      { topic: "tasks", operation: "insert", rows: [image("2", null)] },
      { topic: "tasks", operation: "update", rows: [image("2", null), image("1", null)] },
      { topic: "tasks", operation: "update", rows: [image("1", null), image("1", "5")] },
      { topic: "tasks", operation: "delete", rows: [image("1", "5")] },
    ]);
  });

  test("cascades, the app's own triggers and a delete with no where all count", () => {
    const { changesOf, heard } = openApp(
      `${SAMPLE} create trigger rename after delete on projects begin update projects set name = 'last'; end`,
    );
    changesOf("delete from projects where id = 1");
    expect([1, 2, 3].map((id) => heard.affects(row("tasks", id)))).toEqual([true, true, false]);
    expect(heard.affects(row("projects", 2))).toBe(true);
    expect(changesOf("delete from tasks")).toMatchObject([{ operation: "delete", rows: [{ id: "3" }] }]);
  });

  test("a bulk write reports its table whole, and other tables by row", () => {
    const { changesOf } = openApp();
    const changes = changesOf(`
      with recursive n(i) as (select 1 union all select i + 1 from n where i < 5000) insert into tasks (project_id) select 1 from n;
      update projects set name = 'uno' where id = 1`);
    expect(changes).toMatchObject([{ topic: "projects", operation: "update" }, { topic: "tasks" }]);
    expect(changes[1]?.rows).toBeUndefined();
    expect(changesOf("delete from tasks where id = 1")[0]?.rows).toHaveLength(1);
  });

  test.each([
    ["a unique column", "create unique index u on t (a)", "replace into t values (9, 'x', 0)"],
    ["an update", "create unique index u on t (a)", "update or replace t set a = 'x' where id = 2"],
    ["a moved key", "", "update or replace t set id = 1 where id = 2"],
    ["a collation", "create unique index u on t (a collate nocase)", "replace into t values (9, 'X', 0)"],
    ["an expression", "create unique index u on t (lower(a) desc, b)", "replace into t values (9, 'X', 1)"],
    [
      "a partial index",
      "create unique index u on t (b) where t.a <> 'y'",
      "update or replace t set a = 'z' where id = 2",
    ],
    ["a default", "create unique index u on t (a)", "replace into t values (9, null, 0)"],
  ])("REPLACE reports the row that it displaces through %s", (_, index, write) => {
    const { changesOf, heard, client } = openApp(
      `create table t (id integer primary key, a text not null default 'x', b integer); ${index};
       insert into t values (1, 'x', 1), (2, 'y', 1), (3, 'w', 3)`,
    );
    changesOf(write);
    expect(client.prepare("select count(*) from t").pluck().get()).toBe(write.startsWith("update") ? 2 : 3);
    expect(heard.affects({ ...row("t", 1), only: ["delete"] })).toBe(true);
    expect(heard.affects(row("t", 3))).toBe(false);
  });

  test("an ignored insert and an update of no row report nothing", () => {
    const { changesOf } = openApp();
    expect(
      changesOf("insert or ignore into projects values (5, 'one'); update tasks set rank = 1 where 0"),
    ).toEqual([]);
  });

  test("tables with odd names, no key, no rowid or generated columns are watched", () => {
    const { changesOf } = openApp(`
      create table "Odd ""name""" ("a b" text primary key, "select" integer unique) without rowid;
      create table bare (note); create table made (a, b as (a + 1) unique, rowid, oid, _rowid_)`);
    const changes =
      changesOf(`insert into "Odd ""name""" values ('k', 1); update "Odd ""name""" set "select" = 2;
      insert into bare values (1); insert into made (a) values (1); update made set a = 2`);
    expect(changes.map(({ topic }) => topic)).toEqual(['odd "name"', 'odd "name"', "bare", "made", "made"]);
  });

  test("a commit arrives by the next turn, outside the writer's async context", async () => {
    const { db, source } = openApp();
    const request = new AsyncLocalStorage<string>();
    const contexts: unknown[] = [];
    source.listen({ changes: () => contexts.push(request.getStore()), reset() {}, error() {} });
    request.run("admin", () => db.delete(tasks).where(eq(tasks.id, 1)).run());
    await nextTurn();
    expect(contexts).toEqual([undefined]);
    request.run("admin", () => {
      db.delete(tasks).run();
      source.settle();
    });
    expect(contexts).toEqual([undefined, undefined]);
  });

  test("a listener that throws hears of it, and the write is unharmed", () => {
    const { source, changesOf } = openApp();
    const error = vi.fn();
    source.listen({ changes: () => JSON.parse("{"), reset() {}, error });
    expect(changesOf("delete from tasks where id = 1")).toHaveLength(1);
    expect(error).toHaveBeenCalledWith(expect.any(SyntaxError));
  });

  test("another process's write resets, and the file holds nothing of ours", async () => {
    const { other, heard } = openApp();
    other.exec("delete from tasks");
    await expect.poll(() => heard.resets).toBe(1);
    expect(other.prepare("select name from sqlite_master where name like 'hono%'").all()).toEqual([]);
  });
});

describe("transactions", () => {
  test("nothing is reported until the outermost commit, and nothing that was rolled back", async () => {
    const { client, source, heard } = openApp();
    client.exec("begin; delete from tasks where id = 1; savepoint s; delete from tasks where id = 2");
    const settled = source.settle();
    await nextTurn();
    expect(settled).toBeInstanceOf(Promise);
    expect(heard.changes).toEqual([]);
    client.exec("rollback to s; commit");
    await settled;
    expect(heard.changes).toMatchObject([{ rows: [{ id: "1" }] }]);
  });

  test("a render that outlives its source still waits for the transaction", async () => {
    const { client, source } = openApp();
    client.exec("begin; delete from tasks where id = 1");
    await source.close();
    const settled = source.settle();
    expect(settled).toBeInstanceOf(Promise);
    client.exec("rollback");
    await settled;
    expect(source.settle()).toBeUndefined();
  });

  test("a commit that comes long after its write arrives unasked", async () => {
    const { client, heard } = openApp();
    client.exec("begin; delete from tasks where id = 1");
    await nextTurn();
    client.exec("commit");
    await expect.poll(() => heard.changes).toHaveLength(1);
  });

  test("a rolled back db.transaction reports nothing", () => {
    const { db, changesOf } = openApp();
    const write = () =>
      db.transaction((tx) => {
        tx.delete(tasks).run();
        tx.rollback();
      });
    expect(changesOf(() => expect(write).toThrow("Rollback"))).toEqual([]);
  });

  test("settle waits for an open iterate() that writes", async () => {
    const { client, source, heard } = openApp();
    const rows = client.prepare("delete from tasks returning id").iterate();
    rows.next();
    const settled = source.settle();
    expect(heard.changes).toEqual([]);
    Array.from(rows);
    await settled;
    expect(heard.changes).toHaveLength(3);
  });

  test("settle gives up on a transaction that stays open", async () => {
    const { client, source } = openApp();
    vi.useFakeTimers();
    onTestFinished(() => void vi.useRealTimers());
    client.exec("begin");
    const outcome = expect(source.settle()).rejects.toMatchObject({ code: "transaction-left-open" });
    await vi.advanceTimersByTimeAsync(6000);
    await outcome;
  });

  test("reads, loads and lists inside someone's open transaction are flagged", async () => {
    const { db, client, source } = openApp();
    const table = source.table(tasks, "Test");
    client.exec("begin; delete from tasks");
    for (const read of [
      () => db.select().from(tasks).all(),
      () => table.load(["1"]),
      () => table.list({}).keys(),
    ]) {
      expect((await track(read)).uncommitted).toBe(true);
    }
    client.exec("rollback");
    expect((await track(() => db.select().from(tasks))).uncommitted).toBe(false);
  });

  test("a read is flagged even when the rollback is the very next microtask", async () => {
    const { db, client } = openApp();
    const read = Promise.resolve().then(() => track(() => db.select().from(tasks).all()));
    client.exec("begin; delete from tasks");
    queueMicrotask(() => client.exec("rollback"));
    expect(await read).toMatchObject({ result: [], uncommitted: true });
  });

  test("a component's own db.transaction is not flagged", async () => {
    const { db } = openApp();
    db.transaction((tx) => tx.delete(tasks).where(eq(tasks.id, 1)).run());
    const read = await track(() => db.transaction((tx) => tx.select().from(tasks).all()));
    expect(read).toMatchObject({ uncommitted: false, dependencies: [{ topic: "tasks" }] });
  });
});

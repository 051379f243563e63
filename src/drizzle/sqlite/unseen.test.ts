import { setImmediate as nextTurn } from "node:timers/promises";
import { integer, sqliteTable } from "drizzle-orm/sqlite-core";
import { expect, test } from "vitest";
import { track } from "../source.fixture.ts";
import { openApp, SAMPLE, tasks } from "./app.fixture.ts";

test.each([
  "create view things as select id from tasks",
  "create virtual table things using fts5 (id)",
  "attach ':memory:' as more; create table more.things (id integer primary key)",
])("rows of a schema's table that is no ordinary table are refused: %s", (ddl) => {
  const things = sqliteTable("things", { id: integer().primaryKey() });
  const refusal = /"things", which is not an ordinary table.*with a query/;
  expect(() => openApp(SAMPLE + ddl, { things }).source.table(things, "Row")).toThrow(refusal);

  const { source, changesOf } = openApp(SAMPLE, { things });
  const table = source.table(things, "Row");
  changesOf(ddl);
  expect(() => table.dependencyOn("1")).toThrow(refusal);
  expect(() => table.list({})).toThrow(refusal);
});

test("a read declared with dependOn inside someone's open transaction is flagged", async () => {
  const { client, source } = openApp();
  client.exec("begin; delete from tasks");
  expect((await track(() => source.dependenciesOn(tasks))).uncommitted).toBe(true);
  client.exec("rollback");
});

test.each([
  ["rollback", [{ topic: "tasks", undone: true }]],
  ["commit", [{ topic: "tasks", operation: "delete", rows: [{ id: "1", project_id: "1", rank: null }] }]],
])("rows that a route read from someone's open transaction are put right: %s", async (end, changes) => {
  const { db, client, changesOf } = openApp();
  client.exec("begin; delete from tasks where id = 1");
  await nextTurn();
  db.select().from(tasks).all();
  expect(changesOf(end)).toEqual(changes);

  client.exec("begin; delete from tasks");
  await nextTurn();
  expect(changesOf("rollback")).toEqual([]);
});

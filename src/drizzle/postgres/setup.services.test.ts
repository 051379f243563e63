import { execFile } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { promisify } from "node:util";
import pg from "pg";
import { describe, expect, onTestFinished, test } from "vitest";
import { freePort, runSql, startPgBouncer, startRelay } from "../../../test/services/index.ts";
import { connect, DRIVERS, openSource, SAMPLE, schema, tasks, useServer } from "./app.fixture.ts";
import { captureSql, postgres } from "./index.ts";

const { openApp, createDatabase, server } = useServer();
const TRIGGERS = "select oid, xmin::text from pg_trigger where tgname like 'hono_live%' order by oid";
const WRITE = "update tasks set title = 'x' where id = 1";

test("servers that start together set up once, and a later one changes nothing", async () => {
  const url = await createDatabase();
  const [first] = await Promise.all([...DRIVERS, ...DRIVERS].map((driver) => openSource(driver, url)));
  const triggers = await runSql(url, TRIGGERS);
  expect(triggers).toHaveLength(8);
  await openSource("node-postgres", url);
  expect(await runSql(url, TRIGGERS)).toEqual(triggers);
  expect(await first?.changesOf(WRITE)).toHaveLength(1);
});

test("set-up waits for a transaction that is already writing", async () => {
  const url = await createDatabase();
  const writer = new pg.Client(url);
  await writer.connect();
  await writer.query(`begin; ${WRITE}`);
  const opening = openSource("node-postgres", url);
  const waiting = async () => (await runSql(url, "select from pg_locks where not granted")).length;
  await expect.poll(waiting).toBe(1);
  await expect.poll(waiting).toBe(0);
  await writer.query("commit");
  await writer.end();
  expect(await (await opening).changesOf(WRITE)).toHaveLength(1);
});

test("a role that can't create triggers is told so, and works once captureSql has run", async () => {
  const url = await createDatabase(
    `${SAMPLE} create role app login; grant select, insert, update, delete on tasks, projects to app`,
  );
  const asApp = url.replace("postgres@", "app@");
  await expect(openSource("node-postgres", asApp)).rejects.toThrow(
    /lacks a right.*permission denied.*captureSql/,
  );

  const { install, remove } = captureSql(schema);
  await runSql(url, install + install);
  const { changesOf, heard } = await openSource("postgres.js", asApp);
  expect((await changesOf(WRITE))[0]?.rows).toHaveLength(2);

  // The app's role can't mend the triggers after this, and they must not fail its writes.
  await runSql(url, "alter table tasks rename project_id to owner");
  await expect.poll(() => heard.resets).toBe(1);
  expect(await changesOf(WRITE)).toEqual([{ topic: "tasks", operation: "update" }]);

  await runSql(url, remove);
  expect(await runSql(url, TRIGGERS)).toEqual([]);
  heard.clear();
  await expect.poll(() => heard.errors).toMatchObject([{ code: "missing-right" }, { code: "missing-right" }]);
  heard.clear();
  await expect.poll(() => heard.changes).toContainEqual({ topic: "tasks" });
  expect(heard.errors).toEqual([]);
});

test("migrations never fail a write, and tables that appear are watched", async () => {
  const { url, heard, source, changesOf } = await openApp("node-postgres", "");
  const table = source.table(tasks, "Test");
  for (const migration of [
    SAMPLE,
    "alter table tasks alter project_id type bigint",
    "alter table tasks drop project_id",
    "drop table tasks; create table tasks (id integer primary key, title text); insert into tasks values (1)",
    "alter table tasks disable trigger user",
  ]) {
    heard.clear();
    await runSql(url, `${migration}; ${WRITE}`);
    await expect.poll(() => heard.resets).toBeGreaterThan(0);
    expect(heard.errors).toEqual([]);
    await changesOf(WRITE);
    expect(
      ["1", "2"].map((key) => heard.affects(table.dependencyOn(key))),
      migration,
    ).toEqual([true, false]);
  }
});

test("drizzle-kit push leaves the triggers working", async () => {
  mkdirSync("node_modules/.cache", { recursive: true });
  const folder = mkdtempSync(resolve("node_modules/.cache/push-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const { url, changesOf, heard } = await openApp(
    "node-postgres",
    "create table tasks (id integer primary key, title text); insert into tasks values (1)",
  );
  writeFileSync(
    join(folder, "schema.cjs"),
    `const { pgTable, integer, text } = require("drizzle-orm/pg-core");
     exports.tasks = pgTable("tasks", { id: integer().primaryKey(), title: text(), project_id: integer() });`,
  );
  const options = ["push", "--dialect=postgresql", "--schema=schema.cjs", `--url=${url}`, "--force"];
  await promisify(execFile)(resolve("node_modules/.bin/drizzle-kit"), options, { cwd: folder });
  await expect.poll(() => heard.resets).toBeGreaterThan(0);
  expect((await changesOf(WRITE))[0]?.rows?.[0]).toEqual({ id: "1", project_id: null });
});

describe.each(DRIVERS)("%s", (driver) => {
  test("behind PgBouncer it asks for listenUrl, and works with it", async () => {
    const url = await createDatabase();
    const pooler = await startPgBouncer(url);
    onTestFinished(() => pooler.stop());
    await expect(openSource(driver, pooler.url)).rejects.toThrow("listenUrl");
    const { source, changesOf } = await openSource(driver, pooler.url, schema, url);
    expect(await changesOf(WRITE)).toHaveLength(1);
    expect((await source.table(tasks, "Test").load(["1"])).get("1")?.title).toBe("x");
  });

  test("a listenUrl that leads nowhere is an error", async () => {
    const db = connect(driver, await createDatabase());
    const listenUrl = `postgres://postgres@127.0.0.1:${await freePort()}/none`;
    await expect(postgres(db, schema, { listenUrl })).rejects.toMatchObject({ code: "listener-down" });
  });

  test("a cut listener comes back with a reset and a gap", async () => {
    const { url, heard, bus, changesOf } = await openApp(driver);
    await runSql(
      url,
      "select pg_terminate_backend(pid) from pg_stat_activity where application_name = 'hono-live listener'",
    );
    await expect.poll(() => [heard.resets, bus.gaps]).toEqual([1, 1]);
    expect(heard.errors).toMatchObject([{ code: "listener-down" }]);
    expect(await changesOf(WRITE)).toHaveLength(1);
  });

  test("a restart, with connections idle and in a transaction, is survived", async () => {
    const { db, source, heard, bus, changesOf } = await openApp(driver);
    await Promise.all([db.$count(tasks), db.$count(tasks)]);
    const interrupted = db.transaction(async (tx) => {
      await server().halt();
      await tx.delete(tasks);
    });
    await expect(interrupted).rejects.toThrow();
    await server().halt();
    const published = source.bus.publish("held");
    await server().start();
    await published;
    await expect.poll(() => [heard.resets > 0, bus.gaps, bus.messages]).toEqual([true, 1, ["held"]]);
    expect(await changesOf(() => db.delete(tasks))).toHaveLength(1);
  });
});

test("a listener that goes silent is replaced, and publishing meanwhile fails in bounded time", async () => {
  const url = await createDatabase();
  const relay = await startRelay(url);
  onTestFinished(() => relay.stop());
  const apps = await Promise.all(DRIVERS.map((driver) => openSource(driver, url, schema, relay.url)));
  relay.freeze();
  await Promise.all(
    apps.map(async ({ source, bus }) => {
      await expect(source.bus.publish("lost")).rejects.toMatchObject({ code: "not-published" });
      await expect.poll(() => bus.gaps).toBe(1);
    }),
  );
  for (const { changesOf } of apps) expect(await changesOf(WRITE)).toHaveLength(1);
});

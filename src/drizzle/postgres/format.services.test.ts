import { integer, pgTable } from "drizzle-orm/pg-core";
import pg from "pg";
import { expect, test } from "vitest";
import { runSql } from "../../../test/services/index.ts";
import { track } from "../source.fixture.ts";
import { openSource, SAMPLE, schema, useServer } from "./app.fixture.ts";
import { FORMAT } from "./capture-sql.ts";
import { captureSql } from "./index.ts";

const { createDatabase, openApp } = useServer();
const WRITE = "update tasks set title = 'x' where id = 1";
const keyed = (name: string) => pgTable(name, { id: integer().primaryKey() });

/** What a release with another format would install. */
const installOf = (format: number) =>
  captureSql(schema)
    .install.replace(`this_format int := ${FORMAT}`, `this_format int := ${format}`)
    .replaceAll(`'[${FORMAT},'`, `'[${format},'`);

async function functionsIn(url: string) {
  const rows = await runSql(
    url,
    "select proname from pg_proc where pronamespace = 'hono_live'::regnamespace order by 1",
  );
  return rows.map(({ proname }) => proname as string);
}
const formatsIn = async (url: string) => (await functionsIn(url)).map((name) => Number(name.split("_")[1]));

// The names hold a hash of the bodies. Two releases that differ here under one number would replace each
// other's triggers for as long as both ran: raise FORMAT, then write the new names.
test("a format's functions never change", async () => {
  const types =
    "int2 int4 int8 numeric text varchar bpchar uuid bool bytea date timestamp timestamptz float8 jsonb time interval inet";
  const columns = types.split(" ").map((type) => `${type}_id ${type}`);
  const url = await createDatabase(
    `create table plain (id integer primary key, indexed text, other text, ${columns});
     create index on plain (indexed);
     create table parted (id integer primary key) partition by range (id);
     ${captureSql({ plain: keyed("plain"), parted: keyed("parted") }).install}`,
  );
  expect(await functionsIn(url)).toMatchInlineSnapshot(`
    [
      "capture_1_21116fb791898f3fdcca9edb",
      "capture_1_2152a20113750f61bcf45499",
    ]
  `);
});

test("an earlier format is replaced at start-up, or once its table is free, and leaves nothing behind", async () => {
  const url = await createDatabase(SAMPLE + installOf(FORMAT - 1));
  const writer = new pg.Client(url);
  await writer.connect();
  await writer.query(`begin; ${WRITE}`);
  const { changesOf, heard } = await openSource("node-postgres", url);
  expect(await formatsIn(url)).toEqual([FORMAT - 1, FORMAT]);
  await writer.end();
  await expect.poll(() => formatsIn(url), { interval: 200, timeout: 20_000 }).toEqual([FORMAT, FORMAT]);
  expect((await changesOf(WRITE))[0]?.rows).toHaveLength(2);
  expect(heard.errors).toEqual([]);
});

test("a later format is left in place, and its writes re-render everything", async () => {
  const { url, heard, changesOf } = await openApp("node-postgres");
  await runSql(url, installOf(FORMAT + 1));
  await expect.poll(() => heard.resets).toBeGreaterThan(0);
  await runSql(url, captureSql(schema).install);
  expect(await formatsIn(url)).toEqual([FORMAT + 1, FORMAT + 1]);

  for (const errors of [[{ code: "other-format" }], []]) {
    expect(await changesOf(WRITE)).toEqual([]);
    await expect.poll(() => heard.resets).toBeGreaterThan(0);
    expect(heard.errors).toMatchObject(errors);
  }
});

test("a table with two parents reports to the readers of each", async () => {
  const { db, heard, changesOf } = await openApp(
    "node-postgres",
    `create table pets (id integer); create table hunters (id integer);
     create table cats () inherits (pets, hunters)`,
    { hunters: keyed("hunters") },
  );
  const { dependencies } = await track(() => db.select().from(keyed("hunters")));
  for (const write of ["insert into cats values (1)", "update pets set id = 2"]) {
    await changesOf(write);
    expect(heard.affects(dependencies), write).toBe(true);
  }
});

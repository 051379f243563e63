import { drizzle } from "drizzle-orm/better-sqlite3";
import { blob, customType, integer, primaryKey, real, sqliteTable, text } from "drizzle-orm/sqlite-core";
import { expect, test } from "vitest";
import { AWKWARD_TEXTS, track } from "./source.fixture.ts";
import { openApp, SAMPLE, schema, tasks } from "./sqlite/app.fixture.ts";
import { sqlite } from "./sqlite/index.ts";

const point = customType<{ data: { x: number }; driverData: string }>({
  dataType: () => "text",
  toDriver: ({ x }) => `x=${x}`,
  fromDriver: (stored) => ({ x: Number(stored.slice(2)) }),
});

test.each([
  ["integer", integer(), [0, -1, 7, Number.MAX_SAFE_INTEGER]],
  ["real", real(), [0.1, -2.5, 1e300]],
  ["text", text(), [...AWKWARD_TEXTS, "a\0b", "lone\ud800", "\udc00x", "\ufffd!"]],
  ["blob", blob({ mode: "bigint" }), [1n, 2n ** 70n]],
  ["integer", integer({ mode: "timestamp" }), [new Date(0), new Date(1_700_000_000_000)]],
  ["integer", integer({ mode: "timestamp_ms" }), [new Date(-1), new Date(1_700_000_000_123)]],
  ["integer", integer({ mode: "boolean" }), [true, false]],
  ["blob", blob({ mode: "buffer" }), [Buffer.from([0, 255]), Buffer.from("<,>")]],
  ["text", point(), [{ x: 1 }, { x: 2 }]],
] as const)("keys of %s (%#) load their rows and match their own changes", async (type, column, values) => {
  const things = sqliteTable("things", { id: column.primaryKey(), n: integer() });
  const { db, source, heard, changesOf } = openApp(
    `create table things (id ${type} primary key, n integer)`,
    { things },
  );
  const table = source.table(things, "Test");
  const given = values.map((id, n) => ({ id, n }));

  for (const row of given) {
    changesOf(() => db.insert(things).values(row).run());
    const matched = given.filter((one) => heard.affects(table.dependencyOn(table.keyOf(one) as string)));
    expect(matched).toEqual([row]);
  }
  const stored = db.select().from(things).orderBy(things.n).all();
  for (const rows of [given, stored]) {
    const keys = rows.map((row) => table.keyOf(row) as string);
    const loaded = await table.load(keys);
    expect(keys.map((key) => loaded.get(key))).toEqual(stored);
    expect(keys.join("")).not.toMatch(/[<>&"'\p{Cc}\p{Cs}]/u);
  }
});

test("composite keys keep their parts apart", async () => {
  const pairs = sqliteTable("pairs", { leftPart: text(), rightPart: text() }, (own) => [
    primaryKey({ columns: [own.leftPart, own.rightPart] }),
  ]);
  const { db, source, heard, changesOf } = openApp(
    "create table pairs (left_part text, right_part text, primary key (left_part, right_part))",
    { pairs },
  );
  const texts = [...AWKWARD_TEXTS, "a", "b", ",", "a,", ",b", ...Array.from("0123456")];
  const rows = texts.flatMap((leftPart) => texts.map((rightPart) => ({ leftPart, rightPart })));
  db.insert(pairs).values(rows).run();
  const table = source.table(pairs, "Test");
  const keys = rows.map((row) => table.keyOf(row) as string);
  const loaded = await table.load(keys);
  expect(keys.map((key) => loaded.get(key))).toEqual(rows);
  expect(table.keyOf({ leftPart: "a" })).toBeUndefined();

  changesOf("delete from pairs where left_part = 'a' and right_part = 'b'");
  expect(keys.filter((key) => heard.affects(table.dependencyOn(key)))).toEqual(["a,b"]);
});

test("a key that ignores case finds its row as it is now spelt", async () => {
  const tags = sqliteTable("tags", { name: text().primaryKey() });
  const { source } = openApp(
    "create table tags (name text primary key collate nocase); insert into tags values ('RED')",
    { tags },
  );
  expect(await source.table(tags, "Test").load(["red", "blue"])).toEqual(new Map([["red", { name: "RED" }]]));
});

test("an ordinary key is its value, and text that is no key loads nothing", async () => {
  const table = openApp().source.table(tasks, "Test");
  expect(table.keyOf({ id: 12 })).toBe("12");
  expect(table.fields).toEqual(["id", "projectId", "title", "rank", "done"]);
  expect([...(await table.load(["1", "1", "99", "", "1 or 1", "9".repeat(30)])).keys()]).toEqual(["1"]);
});

test("loads come in batches and add no dependency", async () => {
  let queries = 0;
  const db = drizzle(":memory:", { casing: "snake_case", logger: { logQuery: () => queries++ } });
  db.$client.exec(`${SAMPLE}
    with recursive n(i) as (select 4 union all select i + 1 from n where i < 2000) insert into tasks (project_id) select 1 from n`);
  const source = sqlite(db, schema);
  const keys = Array.from({ length: 2000 }, (_, index) => String(index + 1));
  const { result, dependencies } = await track(() => source.table(tasks, "Test").load(keys));
  expect([result.size, queries, dependencies]).toEqual([2000, 4, []]);
  await source.close();
});

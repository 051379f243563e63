import { drizzle } from "drizzle-orm/better-sqlite3";
import { integer, SQLiteSyncDialect, sqliteTable } from "drizzle-orm/sqlite-core";
import { test } from "vitest";
import { checkNoMissedDependency } from "../no-missed-dependency.fixture.ts";
import { tablesSql } from "../random-sql.fixture.ts";
import { record } from "../source.fixture.ts";
import { sqlite } from "./index.ts";

test("no write alters a query's result without affecting its dependencies", {
  timeout: 600_000,
}, async () => {
  const db = drizzle(":memory:");
  db.$client.exec(tablesSql("sqlite"));
  const source = sqlite(db, { a: sqliteTable("a", { id: integer().primaryKey() }) });
  await checkNoMissedDependency(
    {
      dialect: "sqlite",
      heard: record(source),
      read: async (query) => db.values(query),
      write: async (query) => db.run(query),
      caughtUp: async () => source.settle(),
      show: (query) => JSON.stringify(new SQLiteSyncDialect().sqlToQuery(query)),
    },
    60,
  );
  await source.close();
});

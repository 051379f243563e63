import * as core from "drizzle-orm/pg-core";
import { test } from "vitest";
import { checkNoMissedDependency } from "../no-missed-dependency.fixture.ts";
import { tablesSql } from "../random-sql.fixture.ts";
import { useServer } from "./app.fixture.ts";

const { openApp } = useServer();
const keyed = (name: string) => core.pgTable(name, { id: core.integer().primaryKey() });

test("no write alters a query's result without affecting its dependencies", {
  timeout: 600_000,
}, async () => {
  const tables = { a: keyed("a"), b: keyed("b"), c: keyed("c") };
  const ddl = `${tablesSql("postgres")} do $$ begin execute format('alter database %I set jit = off', current_database()); end $$`;
  const { db, heard, caughtUp } = await openApp("node-postgres", ddl, tables);
  await checkNoMissedDependency(
    {
      dialect: "postgres",
      heard,
      caughtUp,
      read: async (query) => (await db.execute(query)).rows,
      write: async (query) => await db.execute(query),
      show: (query) => JSON.stringify(new core.PgDialect().sqlToQuery(query)),
    },
    15,
  );
});

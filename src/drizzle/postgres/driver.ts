import { type SQL, sql, type Table } from "drizzle-orm";
import { getTableConfig, type PgTable } from "drizzle-orm/pg-core";
import { readers } from "../../changes/tracking.ts";
import type { Catalog } from "../catalog.ts";
import type { Catalogs } from "../dependencies.ts";
import type { Driver, Watched } from "../driver.ts";
import type { Internals } from "../internals.ts";
import { isTable } from "./capture-sql.ts";
import { syntax, topicOf } from "./catalog.ts";
import { foldedPathOf } from "./setup.ts";

export interface Executes {
  execute(query: SQL): PromiseLike<unknown>;
}

export function createDriver(db: Executes, internals: Internals, catalogs: Catalogs): Driver {
  const known = new WeakMap<Table, Watched & { catalog: Catalog }>();
  return {
    isTable,
    compositeKey: (table) => getTableConfig(table as PgTable).primaryKeys[0]?.columns ?? [],
    watched(table) {
      const catalog = catalogs.current;
      let watched = known.get(table);
      if (watched?.catalog !== catalog) {
        const path = foldedPathOf(table as PgTable);
        const relation = catalog.find(path);
        const found = relation?.type === "table" ? relation : undefined;
        watched = {
          catalog,
          topic: found?.topic ?? topicOf(path),
          column(column) {
            const name = syntax.fold(internals.columnName(column), true);
            return { name, ...found?.columns.get(name) };
          },
        };
        known.set(table, watched);
      }
      return watched;
    },
    async values(query) {
      const run = async (): Promise<unknown> => await db.execute(query);
      const result = (await (readers.getStore() ? readers.run(undefined, run) : run())) as
        | object[]
        | { rows: object[] };
      return Array.from(Array.isArray(result) ? result : result.rows, (row) => Object.values(row));
    },
    inexact(column, value) {
      if (typeof value !== "string") return undefined;
      // No row has this key, and PostgreSQL would refuse the whole batch.
      if (value.includes("\0")) return sql`false`;
      if (column.columnType !== "PgTimestamp") return undefined;
      // A `Date` has lost the row's microseconds.
      return sql`(${column} >= ${value} and ${column} < ${new Date(Date.parse(value) + 1).toISOString()})`;
    },
  };
}

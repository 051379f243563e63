import { type SQL, sql } from "drizzle-orm";
import { getTableConfig, type PgTable } from "drizzle-orm/pg-core";
import { readers } from "../../changes/tracking.ts";
import type { Driver } from "../driver.ts";
import { isTable } from "./capture-sql.ts";
import { foldedPathOf } from "./setup.ts";

export interface Executes {
  execute(query: SQL): PromiseLike<unknown>;
}

export function createDriver(db: Executes): Driver {
  return {
    isTable,
    compositeKey: (table) => getTableConfig(table as PgTable).primaryKeys[0]?.columns ?? [],
    pathOf: (table) => foldedPathOf(table as PgTable),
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

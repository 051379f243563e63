import type { Database } from "better-sqlite3";
import { getTableName, is, type SQL, sql } from "drizzle-orm";
import type { BetterSQLite3Database } from "drizzle-orm/better-sqlite3";
import { getTableConfig, SQLiteTable } from "drizzle-orm/sqlite-core";
import { SourceListeners } from "../../changes/listeners.ts";
import type { Source } from "../../changes/source.ts";
import { readers } from "../../changes/tracking.ts";
import { DAMAGED } from "../comparable.ts";
import { createAnalyser } from "../dependencies.ts";
import type { Driver } from "../driver.ts";
import { internalsOf } from "../internals.ts";
import { lowerAscii } from "../sql/tokens.ts";
import { createTables, tablesIn } from "../tables.ts";
import { Capture } from "./capture.ts";

const SELECTS = /\bselect\b/i;

const isTable = (value: unknown): value is SQLiteTable => is(value, SQLiteTable);

/** better-sqlite3 binds an array as several parameters and an object as named ones, which shifts the rest. */
function shiftsPositions(param: unknown): boolean {
  return typeof param === "object" && param !== null && !(param instanceof Uint8Array);
}

function createDriver(db: { values(query: SQL): unknown }, capture: Capture): Driver {
  return {
    isTable,
    compositeKey: (table) => getTableConfig(table as SQLiteTable).primaryKeys[0]?.columns ?? [],
    pathOf: (table) => [lowerAscii(getTableName(table))],
    async values(query) {
      const reader = readers.getStore();
      if (!reader) return db.values(query) as unknown[][];
      capture.transactions.read(reader);
      return readers.run(undefined, () => db.values(query) as unknown[][]);
    },
    // A lone surrogate is stored as three bytes that start with ED, and read back as something else.
    inexact: (column, value) =>
      typeof value === "string" && DAMAGED.test(value)
        ? sql`(${column} = ${value} or instr(cast(${column} as blob), x'ED') > 0)`
        : undefined,
  };
}

/**
 * Makes a Drizzle db on better-sqlite3 the source of changes. The db is used as before.
 *
 * @example
 * const live = createLive({ source: sqlite(db, schema), components, secret });
 */
export function sqlite<Schema extends Record<string, unknown>>(
  db: BetterSQLite3Database<Schema>,
  schema: object,
): Source {
  const internals = internalsOf(db, "sqlite", ["BetterSQLiteSession"]);
  const tables = tablesIn(schema, isTable, "sqlite(db, schema)");
  const capture = Capture.of(internals.client as Database);
  const listeners = new SourceListeners();
  capture.add(listeners);

  const analyse = createAnalyser(capture.versions);
  const unhook = internals.onQuery((text, params) => {
    const reader = readers.getStore();
    if (reader || (capture.transactions.isOpen() && SELECTS.test(text))) capture.transactions.read(reader);
    if (!reader) return;
    for (const dependency of analyse(text, params.some(shiftsPositions) ? [] : params))
      reader.depend(dependency);
  });

  const driver = createDriver(db, capture);
  const { table, dependenciesOn } = createTables(driver, tables, internals, capture.versions, analyse);
  return {
    table,
    dependenciesOn(read) {
      // It stands for a read that the logger can't see, on the same connection.
      capture.transactions.read(readers.getStore());
      return dependenciesOn(read);
    },
    listen: (listener) => void listeners.all.add(listener),
    settle: () => capture.settle(),
    async close() {
      unhook();
      capture.remove(listeners);
    },
  };
}

import { getTableColumns, getTableName, is, type SQL, sql, Table, View } from "drizzle-orm";
import type { Condition, Dependency } from "../changes/change.ts";
import type { Source, SourceTable } from "../changes/source.ts";
import { emptySchema, noPrimaryKey, notATable, tableNotInSchema } from "../errors/database.ts";
import type { Analyse } from "./dependencies.ts";
import type { Driver, Watched } from "./driver.ts";
import { type Internals, isAlias } from "./internals.ts";
import { keyCodec } from "./keys.ts";
import { createList } from "./list.ts";
import { loadRows, type Shape } from "./load.ts";

export function tablesIn<T extends Table>(
  schema: object,
  isTable: (value: unknown) => value is T,
  caller: string,
): T[] {
  const tables = Object.values(schema ?? {}).filter(isTable);
  if (tables.length === 0) throw emptySchema(caller);
  return tables;
}

function shapeOf(driver: Driver, table: Table, usedBy: string): Shape {
  const fields = Object.entries(getTableColumns(table)).map(([field, column]) => ({ field, column }));
  // A composite key holds copies of the table's columns, so they are matched by name.
  const composite = driver
    .compositeKey(table)
    .flatMap(({ name }) => fields.filter(({ column }) => column.name === name));
  const key = composite.length > 0 ? composite : fields.filter(({ column }) => column.primary);
  if (key.length === 0) throw noPrimaryKey(getTableName(table), usedBy);
  return { table, fields, key, codec: keyCodec(key) };
}

function createTable(driver: Driver, shape: Shape): SourceTable {
  const { table, fields, key, codec } = shape;
  let watched: Watched | undefined;
  let columns: (ReturnType<Watched["column"]> & { index: number })[] = [];

  return {
    get name() {
      return driver.watched(table).topic;
    },
    fields: fields.map(({ field }) => field),
    keyOf: codec.keyOf,
    dependencyOn(rowKey) {
      const current = driver.watched(table);
      if (current !== watched) {
        watched = current;
        columns = key.map(({ column }, index) => ({ ...current.column(column), index }));
        // The first part of a composite key is usually the owner, which many rows share.
        columns.reverse();
      }
      const parts = codec.partsOf(rowKey);
      const where: Condition[] = [];
      for (const { name, compare, index } of columns) {
        const value = parts && compare?.(parts[index]);
        if (value !== undefined) where.push([name, [value]]);
      }
      return where.length > 0 ? { topic: current.topic, where } : { topic: current.topic };
    },
    load: (keys) => loadRows(driver, shape, keys),
    list: (query) => createList(driver, shape, query),
  };
}

/** The half of a source that is the same for every database. */
export function createTables(
  driver: Driver,
  schema: readonly Table[],
  internals: Internals,
  analyse: Analyse,
): Pick<Source, "table" | "dependenciesOn"> {
  const made = new WeakMap<object, SourceTable>();

  function dependenciesOf(query: SQL): Dependency[] {
    const { sql: text, params } = internals.toQuery(query);
    return analyse(text, params);
  }

  return {
    table(table, usedBy) {
      let result = made.get(table);
      if (result) return result;
      if (!driver.isTable(table) || isAlias(table)) throw notATable(usedBy);
      const { topic } = driver.watched(table);
      if (!schema.some((known) => driver.watched(known).topic === topic)) {
        throw tableNotInSchema(getTableName(table), usedBy);
      }
      result = createTable(driver, shapeOf(driver, table, usedBy));
      made.set(table, result);
      return result;
    },
    dependenciesOn(table) {
      if (is(table, Table) ? isAlias(table) : !is(table, View)) throw notATable("dependOn()");
      return dependenciesOf(sql`select * from ${table}`);
    },
  };
}

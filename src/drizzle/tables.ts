import { getTableColumns, getTableName, is, type SQL, sql, Table, View } from "drizzle-orm";
import type { Condition, Dependency } from "../changes/change.ts";
import type { Source, SourceTable } from "../changes/source.ts";
import { emptySchema, noPrimaryKey, notATable, notOrdinary, tableNotInSchema } from "../errors/database.ts";
import type { Analyse, Catalogs } from "./dependencies.ts";
import type { Driver } from "./driver.ts";
import { type Internals, isAlias } from "./internals.ts";
import { keyCodec } from "./keys.ts";
import { createList } from "./list.ts";
import { loadRows, type Shape } from "./load.ts";
import { type Watched, watchedIn } from "./watched.ts";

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

function createTable(
  driver: Driver,
  shape: Shape,
  catalogs: Catalogs,
  watch: (table: Table) => Watched,
): SourceTable {
  const { table, fields, key, codec } = shape;
  let latest = lookUp();

  function lookUp() {
    const watched = watch(table);
    // The first part of a composite key is usually the owner, which many rows share.
    const keyColumns = key.map(({ column }, index) => ({ ...watched.column(column), index })).reverse();
    return { catalog: catalogs.current, watched, keyColumns };
  }

  function current(): typeof latest {
    if (latest.catalog !== catalogs.current) latest = lookUp();
    return latest;
  }

  return {
    get name() {
      return current().watched.topic;
    },
    fields: fields.map(({ field }) => field),
    keyOf: codec.keyOf,
    dependencyOn(rowKey) {
      const { watched, keyColumns } = current();
      const parts = codec.partsOf(rowKey);
      const where: Condition[] = [];
      for (const { name, compare, index } of keyColumns) {
        const value = parts && compare?.(parts[index]);
        if (value !== undefined) where.push([name, [value]]);
      }
      return where.length > 0 ? { topic: watched.topic, where } : { topic: watched.topic };
    },
    load: (keys) => loadRows(driver, shape, keys),
    list: (query) => createList(driver, shape, current().watched, query),
  };
}

/** The half of a source that is the same for every database. */
export function createTables(
  driver: Driver,
  schema: readonly Table[],
  internals: Internals,
  catalogs: Catalogs,
  analyse: Analyse,
): Pick<Source, "table" | "dependenciesOn"> {
  const made = new WeakMap<object, SourceTable>();
  const find = (table: Table): Watched => watchedIn(catalogs.current, driver, internals, table);

  function watch(table: Table): Watched {
    const watched = find(table);
    if (!watched.ordinary) throw notOrdinary(getTableName(table));
    return watched;
  }

  function dependenciesOf(query: SQL): Dependency[] {
    const { sql: text, params } = internals.toQuery(query);
    return analyse(text, params);
  }

  return {
    table(table, usedBy) {
      let result = made.get(table);
      if (result) return result;
      if (!driver.isTable(table) || isAlias(table)) throw notATable(usedBy);
      catalogs.refresh?.();
      const { topic } = find(table);
      if (!schema.some((known) => find(known).topic === topic)) {
        throw tableNotInSchema(getTableName(table), usedBy);
      }
      result = createTable(driver, shapeOf(driver, table, usedBy), catalogs, watch);
      made.set(table, result);
      return result;
    },
    dependenciesOn(table) {
      if (is(table, Table) ? isAlias(table) : !is(table, View)) throw notATable("dependOn()");
      return dependenciesOf(sql`select * from ${table}`);
    },
  };
}

import type { Database } from "better-sqlite3";
import { unwatchable } from "../../errors/database.ts";
import { type Catalog, type CatalogColumn, RANK, type Relation } from "../catalog.ts";
import { lowerAscii, nest, quoteName, type Syntax, tokenize, wordOf } from "../sql/tokens.ts";
import { compare } from "./compare.ts";

export const syntax: Syntax = { name: "sqlite", fold: lowerAscii };

/** Each watched column makes every write a little slower. */
const MAX_WATCHED = 12;

export interface ColumnInfo {
  readonly name: string;
  readonly pk: number;
  readonly notnull: number;
  readonly dflt_value: string | null;
  readonly hidden: number;
}

export interface IndexInfo {
  readonly unique: boolean;
  /** Absent for an index that a constraint made. */
  readonly sql?: string;
  /** An expression has no name. */
  readonly parts: readonly { readonly name: string | null; readonly coll: string }[];
}

export interface TableInfo {
  readonly name: string;
  readonly topic: string;
  readonly hasRowid: boolean;
  readonly columns: readonly ColumnInfo[];
  readonly indexes: readonly IndexInfo[];
  /** The rank of each watched column, by folded name. */
  readonly watched: ReadonlyMap<string, number>;
}

export interface SqliteCatalog extends Catalog {
  readonly tables: readonly TableInfo[];
}

export function all<T>(client: Database, sql: string, ...params: unknown[]): T[] {
  // The app may have asked for bigints everywhere.
  return client
    .prepare(sql)
    .safeIntegers(false)
    .all(...params) as T[];
}

function readTable(client: Database, name: string, hasRowid: boolean): TableInfo {
  const columns = all<ColumnInfo>(client, "select * from pragma_table_xinfo(?, 'main')", name);
  const references = all<{ from: string }>(client, "select * from pragma_foreign_key_list(?, 'main')", name);
  const indexes = all<{ name: string; unique: number; sql: string | null }>(
    client,
    `select list.name, list."unique", master.sql from pragma_index_list(?, 'main') list
     left join main.sqlite_master master on master.name = list.name and master.type = 'index'`,
    name,
  ).map(
    (index): IndexInfo => ({
      unique: index.unique === 1,
      sql: index.sql ?? undefined,
      parts: all(client, "select name, coll from pragma_index_xinfo(?, 'main') where key", index.name),
    }),
  );

  const key = columns.filter(({ pk }) => pk > 0);
  const within = (index: IndexInfo, column: string): boolean =>
    index.parts.some((part) => part.name === column);
  function rankOf({ name, pk }: ColumnInfo): number | undefined {
    if (pk > 0) return key.length === 1 ? RANK.unique : RANK.reference;
    if (indexes.some((index) => index.unique && index.parts.length === 1 && within(index, name)))
      return RANK.unique;
    if (references.some(({ from }) => from === name) || /(?:_id|Id)$/.test(name)) return RANK.reference;
    return indexes.some((index) => within(index, name)) ? RANK.indexed : undefined;
  }
  const ranked = [...key, ...columns.filter(({ pk, hidden }) => pk === 0 && hidden === 0)].flatMap(
    (column) => {
      const rank = rankOf(column);
      return rank === undefined ? [] : [[lowerAscii(column.name), rank] as const];
    },
  );
  const watched = new Map(ranked.sort((a, b) => a[1] - b[1]).slice(0, MAX_WATCHED));
  return { name, topic: lowerAscii(name), hasRowid, columns, indexes, watched };
}

function viewQuery(client: Database, schema: string, name: string): string {
  const master = `${quoteName(schema)}.sqlite_master`;
  const sql =
    all<{ sql: string }>(client, `select sql from ${master} where name = ? and type = 'view'`, name)[0]
      ?.sql ?? "";
  const flat = tokenize(sql, syntax);
  return sql.slice((nest(flat) ?? flat).find((token) => wordOf(token) === "as")?.end);
}

/** Every ordinary table of the main database is watched, whether or not the Drizzle schema has it. */
export function readCatalog(client: Database): SqliteCatalog {
  const tables: TableInfo[] = [];
  const schemas = new Map<string, Map<string, Relation>>([
    ["temp", new Map()],
    ["main", new Map()],
  ]);

  function relationOf(schema: string, name: string, type: string, hasRowid: boolean): Relation {
    if (type === "view" && (schema === "main" || schema === "temp")) {
      return { type: "view", query: viewQuery(client, schema, name) };
    }
    if (type !== "table" || schema !== "main") {
      const place = schema === "temp" ? "a temporary table" : "which is in an attached database";
      return {
        type: "unwatched",
        error: () => unwatchable(name, schema === "main" ? `a ${type} table` : place),
      };
    }
    const table = readTable(client, name, hasRowid);
    tables.push(table);
    const columns = new Map<string, CatalogColumn>();
    for (const column of table.columns) {
      columns.set(lowerAscii(column.name), { compare, rank: table.watched.get(lowerAscii(column.name)) });
    }
    return { type: "table", topic: table.topic, columns };
  }

  type Listed = { schema: string; name: string; type: string; wr: number };
  for (const { schema, name, type, wr } of all<Listed>(client, "select * from pragma_table_list")) {
    if (name.startsWith("sqlite_")) continue;
    const relations = schemas.get(lowerAscii(schema)) ?? new Map<string, Relation>();
    schemas.set(
      lowerAscii(schema),
      relations.set(lowerAscii(name), relationOf(schema, name, type, wr === 0)),
    );
  }

  return {
    syntax,
    tables,
    find(path) {
      const name = path.at(-1) as string;
      if (path.length > 1) return schemas.get(path.at(-2) as string)?.get(name);
      return [...schemas.values()].find((relations) => relations.has(name))?.get(name);
    },
  };
}

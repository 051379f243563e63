import type { Bus } from "./bus.ts";
import type { Change, Dependency } from "./change.ts";

export type Row = Record<string, unknown>;

/** A row's primary key as text that `SourceTable.load` can read back. Equal keys give equal text. */
export type RowKey = string;

/** A `LiveList`'s query, by the table's field names. */
export interface ListQuery {
  /** Each field has a value, or an object of `eq`, `ne`, `gt`, `gte`, `lt`, `lte`, `in` and `isNull`. */
  readonly where?: Readonly<Record<string, unknown>>;
  readonly orderBy?: Readonly<Record<string, "asc" | "desc" | undefined>>;
  readonly limit?: number;
}

/** A checked query. The primary key breaks ties, in the last ordering's direction, so the order is total. */
export interface List {
  readonly dependency: Dependency;
  keys(): Promise<RowKey[]>;
  rows(): Promise<Row[]>;
}

/** One table. Its reads add no dependency to the current reader, but do report uncommitted rows to it. */
export interface SourceTable {
  /** The topic of its changes. */
  readonly name: string;
  /** The properties of a whole row. */
  readonly fields: readonly string[];
  /** Runs for every row of every page, so it is cheap. Undefined when a part of the key is missing. */
  keyOf(row: Row): RowKey | undefined;
  dependencyOn(key: RowKey): Dependency;
  /** Any number of keys. A row that doesn't exist is absent from the result. */
  load(keys: readonly RowKey[]): Promise<Map<RowKey, Row>>;
  /** Throws for an unknown field or operator, an `undefined` value or a bad limit. */
  list(query: ListQuery): List;
}

export interface SourceListener {
  /** Committed changes, which a read that starts now is sure to see. */
  changes(changes: readonly Change[]): void;
  /** Anything may have changed. */
  reset(): void;
  error(error: unknown): void;
}

/** A database, as the core sees it. It also tells the current reader about each query of the app's. */
export interface Source {
  /** Calls the listener outside any request's async context. */
  listen(listener: SourceListener): void;
  /** Throws, naming `usedBy` and the fix, unless `table` is in the schema and has a primary key. */
  table(table: object, usedBy: string): SourceTable;
  /** Dependencies on the whole of a table, or of the tables behind a view. */
  dependenciesOn(table: object): readonly Dependency[];
  /**
   * Hands over the commits that it knows of. Returns a promise only while reads would see uncommitted
   * rows; that rejects if the transaction stays open for too long.
   */
  settle(): Promise<void> | undefined;
  /** The bus to use when the app names none. */
  readonly bus?: Bus;
  /** Unhooks the app's db and leaves it open. Safe to call twice. */
  close(): Promise<void>;
}

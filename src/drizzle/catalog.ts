import type { Comparable } from "../changes/change.ts";
import type { Path } from "./sql/equalities.ts";
import type { Syntax } from "./sql/tokens.ts";

/** Undefined when it can't tell which values the database would call equal to this one. */
export type Compare = (value: unknown) => Comparable | undefined;

export interface CatalogColumn {
  /** Two columns can pass a condition to each other only when this is the same function. */
  readonly compare?: Compare;
  /** Set when changes carry the column. Lower is more selective. */
  readonly rank?: number;
}

export interface WatchedTable {
  readonly type: "table";
  readonly topic: string;
  readonly columns: ReadonlyMap<string, CatalogColumn>;
  /** Queries that the database runs whenever the table is read: its row security policies. */
  readonly implied?: readonly string[];
}

export type Relation =
  | WatchedTable
  | { readonly type: "view"; readonly query: string }
  /** Reading it in a live component is an error. */
  | { readonly type: "unwatched"; readonly error: () => Error };

/** What the database holds at one moment. A migration makes a new one. */
export interface Catalog {
  readonly syntax: Syntax;
  find(path: Path): Relation | undefined;
}

export const RANK = { unique: 0, reference: 1, indexed: 2, flag: 3 } as const;

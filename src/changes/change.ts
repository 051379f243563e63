export type Operation = "insert" | "update" | "delete";

/**
 * A column's value in the form in which it is compared. A source gives equal text to any two values
 * that its database could call equal: a false match costs a render, a miss is a stale page.
 */
export type Comparable = string;

/** The watched columns of one row, by SQL name. `null` is SQL's NULL; an absent column is unknown. */
export type RowImage = Readonly<Record<string, Comparable | null>>;

/** One write, or one broadcast. */
export interface Change {
  /** A table's name, or a named stream's. */
  readonly topic: string;
  /** Absent when unknown. */
  readonly operation?: Operation;
  /** The rows before and after the write. Absent when any row may have changed. */
  readonly rows?: readonly RowImage[];
  /** The write was rolled back, after code outside any render could have read its rows. */
  readonly undone?: true;
}

/** Holds for a row whose `column` has one of `values`. */
export type Condition = readonly [column: string, values: readonly Comparable[]];

/** Something that a render read. It is plain JSON, because it travels in tokens. */
export interface Dependency {
  readonly topic: string;
  /** All must hold for one row. The most selective comes first: subscriptions are indexed by it. */
  readonly where?: readonly Condition[];
  readonly only?: readonly Operation[];
}

/** Whether `change` can alter what was read. */
export function affects(change: Change, { topic, where, only }: Dependency): boolean {
  if (change.topic !== topic) return false;
  if (only && change.operation && !only.includes(change.operation)) return false;
  if (!where || !change.rows) return true;
  return change.rows.some((row) =>
    where.every(([column, values]) => {
      if (!Object.hasOwn(row, column)) return true;
      const value = row[column];
      return value != null && values.includes(value);
    }),
  );
}

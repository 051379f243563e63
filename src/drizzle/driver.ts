import { type Column, type SQL, sql, type Table } from "drizzle-orm";
import type { Row } from "../changes/source.ts";
import type { KeyField } from "./keys.ts";
import type { Path } from "./sql/equalities.ts";

/** What loading rows needs from a database. */
export interface Driver {
  isTable(value: unknown): value is Table;
  /** The columns of a primary key that is declared apart from them. */
  compositeKey(table: Table): readonly { readonly name: string }[];
  /** The table's name as the catalog knows it. */
  pathOf(table: Table): Path;
  /** Rows as arrays of the driver's values. The query adds no dependency. */
  values(query: SQL): Promise<unknown[][]>;
  /** A wider test than `=`, for a part of a key that loses something when it is read. */
  inexact(column: Column, value: unknown): SQL | undefined;
}

/** Selects `fields` from `table`, giving the same values as Drizzle's builder at a fraction of its cost. */
export async function selectRows(
  driver: Driver,
  table: Table,
  fields: readonly KeyField[],
  clauses: SQL,
): Promise<Row[]> {
  const columns = fields.map(({ column }, index) => sql`${column} as ${sql.raw(`c${index}`)}`);
  const rows = await driver.values(sql`select ${sql.join(columns, sql`, `)} from ${table}${clauses}`);
  return rows.map((values) => {
    const row: Row = {};
    let index = 0;
    for (const { field, column } of fields) {
      const value = values[index++];
      row[field] = value === null ? null : column.mapFromDriverValue(value);
    }
    return row;
  });
}

import { type SQL, sql, type Table } from "drizzle-orm";
import type { Row, RowKey } from "../changes/source.ts";
import { withoutDamage } from "./comparable.ts";
import { type Driver, selectRows } from "./driver.ts";
import type { KeyCodec, KeyField } from "./keys.ts";

export interface Shape {
  readonly table: Table;
  readonly fields: readonly KeyField[];
  readonly key: readonly KeyField[];
  readonly codec: KeyCodec;
}

/** Below SQLite's limit on the depth of an expression, which is 1,000. */
const CHUNK = 500;

function listOf(items: SQL[]): SQL {
  return sql`(${sql.join(items, sql`, `)})`;
}

function matching(driver: Driver, key: readonly KeyField[], wanted: readonly unknown[][]): SQL {
  const exact: SQL[] = [];
  const tests: SQL[] = [];
  for (const parts of wanted) {
    const values = parts.map((part) => sql`${sql.param(part)}`);
    const wider = key.map(({ column }, index) => driver.inexact(column, parts[index]));
    // `or`, not a list of row values, which SQLite answers by scanning the table.
    if (key.length > 1 || wider[0]) {
      const each = key.map(({ column }, index) => wider[index] ?? sql`${column} = ${values[index]}`);
      tests.push(sql`(${sql.join(each, sql` and `)})`);
    } else exact.push(...values);
  }
  if (exact.length > 0) tests.push(sql`${key[0]?.column} in ${listOf(exact)}`);
  return sql.join(tests, sql` or `);
}

export async function loadRows(
  driver: Driver,
  shape: Shape,
  keys: readonly RowKey[],
): Promise<Map<RowKey, Row>> {
  const { table, fields, key, codec } = shape;
  const wanted = new Map<RowKey, unknown[]>();
  for (const rowKey of keys) {
    const parts = codec.partsOf(rowKey);
    if (parts) wanted.set(rowKey, parts);
  }

  const all = [...wanted.values()];
  const found = new Map<RowKey, Row>();
  const strays = new Map<string, Row>();
  for (let start = 0; start < all.length; start += CHUNK) {
    const where = matching(driver, key, all.slice(start, start + CHUNK));
    for (const row of await selectRows(driver, table, fields, sql` where ${where}`)) {
      const rowKey = codec.keyOf(row) as RowKey;
      if (wanted.has(rowKey)) found.set(rowKey, row);
      else strays.set(likeness(codec.partsOf(rowKey) ?? []), row);
    }
  }

  // The database matched these to a key that it spells otherwise, as with a key that ignores case.
  for (const [rowKey, parts] of strays.size > 0 ? wanted : []) {
    const row = found.has(rowKey) ? undefined : strays.get(likeness(parts));
    if (row) found.set(rowKey, row);
  }
  return found;
}

function likeness(parts: readonly unknown[]): string {
  return JSON.stringify(parts.map((part) => withoutDamage(String(part)).trimEnd().toLowerCase()));
}

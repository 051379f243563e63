import type { Database } from "better-sqlite3";
import type { Change, Comparable, RowImage } from "../../changes/change.ts";
import { quoteName } from "../sql/tokens.ts";
import { all, type TableInfo } from "./catalog.ts";
import { compare } from "./compare.ts";
import { conflictsOf } from "./displaced.ts";

/** A TEMP table: a rollback takes its entries back, and the database file never holds anything of ours. */
export const LOG = "hono_live_log";
/** Called with a table's number before each entry. It returns whether to make the entry. */
export const NOTE = "hono_live_note";

/** An entry is a table's number times 8 plus one of these, then the watched columns of one or two rows. */
const ENTRY = { insert: 0, update: 1, delete: 2, inWayOfInsert: 3, inWayOfUpdate: 4 } as const;
const OURS = "type = 'trigger' and name glob 'hono_live_*'";

function triggersOf(table: TableInfo, number: number, width: number): string[] {
  const target = `main.${quoteName(table.name)}`;
  const names = [...table.watched.keys()].map(quoteName);
  const note = `${NOTE}(${number})`;

  function entry(kind: number, ...rows: string[]): string {
    const values = rows.flatMap((row) => names.map((name) => row + name));
    return [number * 8 + kind, ...values, ...Array(width - values.length).fill("null")].join(", ");
  }
  const after = (event: "insert" | "update" | "delete", ...rows: string[]): string =>
    `after ${event} on ${target} when ${note} begin insert into ${LOG} values (${entry(ENTRY[event], ...rows)}); end`;

  const triggers = [after("insert", "new."), after("update", "old.", "new."), after("delete", "old.")];
  const { tests, notOld, columns } = conflictsOf(table);
  if (tests.length === 0) return triggers;

  const find = (kind: number, also: string): string =>
    tests
      .map((test) => `insert into ${LOG} select ${entry(kind, "")} from ${target} where ${test} and ${also};`)
      .join(" ");
  const updated = columns ? `of ${columns.join(", ")}` : "";
  return [
    ...triggers,
    `before insert on ${target} begin ${find(ENTRY.inWayOfInsert, note)} end`,
    `before update ${updated} on ${target} begin ${find(ENTRY.inWayOfUpdate, `${notOld} and ${note}`)} end`,
  ];
}

export function triggerNames(client: Database): string[] {
  return all<{ name: string }>(client, `select name from sqlite_temp_master where ${OURS}`).map(
    ({ name }) => name,
  );
}

export function removeTriggers(client: Database): void {
  for (const name of triggerNames(client)) client.exec(`drop trigger if exists temp.${quoteName(name)}`);
  if (triggerNames(client).length === 0) return;

  // What is left belonged to a table that another process dropped. DROP TRIGGER can't see such a trigger,
  // yet it fails every later ALTER TABLE, and comes back to life with a new table of that name.
  const purge = (): unknown =>
    client.exec(
      `pragma writable_schema = on; delete from sqlite_temp_master where ${OURS}; pragma writable_schema = reset`,
    );
  try {
    purge();
  } catch {
    client.unsafeMode(true);
    try {
      purge();
    } finally {
      client.unsafeMode(false);
    }
  }
}

export function uninstall(client: Database): void {
  removeTriggers(client);
  client.exec(`drop table if exists temp.${LOG}`);
}

/** Returns how many triggers there now are. */
export function install(client: Database, tables: readonly TableInfo[]): number {
  const width = 2 * Math.max(0, ...tables.map(({ watched }) => watched.size));
  const triggers = tables.flatMap((table, number) => triggersOf(table, number, width));
  uninstall(client);
  client.transaction(() => {
    client.exec(
      `create temp table ${LOG} (${Array.from({ length: width + 1 }, (_, index) => `c${index}`).join(", ")})`,
    );
    for (const [index, trigger] of triggers.entries())
      client.exec(`create temp trigger hono_live_${index} ${trigger}`);
  })();
  return triggers.length;
}

function imageOf(table: TableInfo, entry: readonly unknown[], start: number): RowImage {
  const image: Record<string, Comparable | null> = {};
  let index = start;
  for (const column of table.watched.keys()) image[column] = compare(entry[index++]) ?? null;
  return image;
}

/** The numbers of the tables that have fewer entries than were noted: a rollback took the rest. */
export function undoneIn(entries: readonly unknown[][], noted: ReadonlyMap<number, number>): number[] {
  const missing = new Map(noted);
  for (const [code] of entries) {
    const table = (code as number) >> 3;
    missing.set(table, (missing.get(table) ?? 0) - 1);
  }
  return [...missing].filter(([, count]) => count > 0).map(([table]) => table);
}

/** The changes in the log's entries, leaving out the tables whose numbers are in `skipped`. */
export function changesIn(
  entries: readonly unknown[][],
  tables: readonly TableInfo[],
  skipped: ReadonlySet<number>,
): Change[] {
  const changes: Change[] = [];
  const later = new Set<number>();
  for (const entry of entries.toReversed()) {
    const code = entry[0] as number;
    const kind = code & 7;
    const table = tables[code >> 3];
    if (!table || skipped.has(code >> 3)) continue;
    const { topic } = table;
    const rows = [imageOf(table, entry, 1)];
    later.add(code);
    if (kind === ENTRY.insert) changes.push({ topic, operation: "insert", rows });
    else if (kind === ENTRY.delete) changes.push({ topic, operation: "delete", rows });
    else if (kind === ENTRY.update) {
      changes.push({
        topic,
        operation: "update",
        rows: [...rows, imageOf(table, entry, 1 + table.watched.size)],
      });
    }
    // A row in the way was displaced only if the write then happened. To its viewers that is a delete or,
    // when the new row has its key, an update.
    else if (later.has(code - ENTRY.inWayOfInsert)) changes.push({ topic, rows });
  }
  return changes.reverse();
}

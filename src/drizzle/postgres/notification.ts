import type { Change, Comparable, Operation, RowImage } from "../../changes/change.ts";
import { FORMAT } from "./capture-sql.ts";
import type { PostgresCatalog } from "./catalog.ts";
import { compareSent } from "./compare.ts";

const OPERATIONS = new Map<unknown, Operation>([
  ["INSERT", "insert"],
  ["UPDATE", "update"],
  ["DELETE", "delete"],
  ["TRUNCATE", "delete"],
]);

type Payload = [format: number, oid: number, event: string, names?: string[], values?: unknown[][]];

/** Undefined for text that no release's trigger sent. */
export function formatOf(payload: string): number | undefined {
  const digits = /^\[(\d+),/.exec(payload)?.[1];
  return digits === undefined ? undefined : Number(digits);
}

/** Undefined for a table that is newer than the catalog, and for text that is not in this release's format. */
export function changeIn(payload: string, catalog: PostgresCatalog): Change | undefined {
  try {
    const [format, oid, event, names = [], values] = JSON.parse(payload) as Payload;
    const table = catalog.tableWith(oid);
    if (format !== FORMAT || !table) return undefined;
    const rows = values?.map((row): RowImage => {
      const image: Record<string, Comparable | null> = {};
      names.forEach((name, index) => {
        const value = row[index] === null ? null : compareSent(table.columns.get(name)?.compare, row[index]);
        if (value !== undefined) image[name] = value;
      });
      return image;
    });
    return { topic: table.topic, operation: OPERATIONS.get(event), rows };
  } catch {
    return undefined;
  }
}

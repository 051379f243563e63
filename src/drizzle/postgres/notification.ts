import type { Change, Comparable, Operation, RowImage } from "../../changes/change.ts";
import type { PostgresCatalog } from "./catalog.ts";
import { compareSent } from "./compare.ts";

const OPERATIONS = new Map<unknown, Operation>([
  ["INSERT", "insert"],
  ["UPDATE", "update"],
  ["DELETE", "delete"],
  ["TRUNCATE", "delete"],
]);

/** Undefined for a table that is newer than the catalog, and for text that no trigger of ours sent. */
export function changeIn(payload: string, catalog: PostgresCatalog): Change | undefined {
  try {
    const [oid, event, names, values] = JSON.parse(payload) as [number, string, string[], unknown[][]?];
    const table = catalog.tableWith(oid);
    if (!table) return undefined;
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

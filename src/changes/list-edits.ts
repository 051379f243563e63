import { increasingRun } from "../protocol.ts";
import type { Operation } from "./change.ts";
import type { RowKey } from "./source.ts";

/** Removes a row, or puts it before another (`null` is the end); `added` says that it is new. */
export type KeyEdit = [key: RowKey] | [key: RowKey, before: RowKey | null, added: boolean];

/** The fewest edits that turn `from` into `to`, to be applied in order. */
export function editsBetween(from: readonly RowKey[], to: readonly RowKey[]): KeyEdit[] {
  let start = 0;
  while (start < from.length && from[start] === to[start]) start++;
  let tail = 0;
  while (tail < Math.min(from.length, to.length) - start && from.at(-1 - tail) === to.at(-1 - tail)) tail++;
  const before = from.slice(start, from.length - tail);
  const after = to.slice(start, to.length - tail);

  const places = new Map(before.map((key, index) => [key, index]));
  const staying = increasingRun(after.map((key) => places.get(key) ?? -1));
  const kept = new Set(after);
  const edits = before.filter((key) => !kept.has(key)).map((key): KeyEdit => [key]);
  for (let index = after.length - 1; index >= 0; index--) {
    const key = after[index] as RowKey;
    if (!staying.has(index)) edits.push([key, to[start + index + 1] ?? null, !places.has(key)]);
  }
  return edits;
}

/**
 * What a list that shows `shown` shows next, when its rows ignore the operations that `only` leaves out.
 * To a list, a row that starts to match is an insert, and one that stops is a delete.
 */
export function nextKeys(
  shown: readonly RowKey[],
  current: readonly RowKey[],
  only: readonly Operation[] | undefined,
  limit?: number,
): readonly RowKey[] {
  if (!only) return current;
  const known = new Set(shown);
  const next = only.includes("insert") ? current : current.filter((key) => known.has(key));
  const present = new Set(next);
  if (!only.includes("delete")) return withLeavers(shown, next, present).slice(0, limit);
  if (next.length === current.length || current.length !== limit) return next;
  // The last rows may only have been pushed past the limit, by inserts that don't count.
  return [...next, ...shown.slice(shown.findLastIndex((key) => present.has(key)) + 1)];
}

/** Each row that has left stays behind the one that it followed; those at the start, ahead of the one after. */
function withLeavers(shown: readonly RowKey[], next: readonly RowKey[], present: Set<RowKey>): RowKey[] {
  const runs = new Map<RowKey, RowKey[]>();
  let run: RowKey[] = [];
  for (const key of shown) {
    if (present.has(key)) {
      if (runs.size) run = [];
      runs.set(key, run);
    }
    run.push(key);
  }
  return runs.size ? next.flatMap((key) => runs.get(key) ?? key) : [...next, ...run];
}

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

/** What a list that shows `shown` shows next, when its rows ignore the operations that `only` leaves out. */
export function nextKeys(
  shown: readonly RowKey[],
  current: readonly RowKey[],
  only: readonly Operation[] | undefined,
): readonly RowKey[] {
  let next = current;
  if (only && !only.includes("insert")) {
    const known = new Set(shown);
    next = next.filter((key) => known.has(key));
  }
  if (only && !only.includes("delete")) {
    const present = new Set(next);
    const withLeavers = [...next];
    shown.forEach((key, index) => {
      if (present.has(key)) return;
      withLeavers.splice(index ? withLeavers.indexOf(shown[index - 1] as RowKey) + 1 : 0, 0, key);
    });
    next = withLeavers;
  }
  return next;
}

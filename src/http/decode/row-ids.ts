import { canonical, type Field, isIndex, isWithin, join } from "./names.ts";
import type { FormState } from "./state.ts";

// A form's state names rows by index, but the server's rows may move between one request and the next.
// Those that have an `id` field can be followed. Only the outermost list of a name is.

/** A list's rows, as `[index, id]`. */
export type RowIds = [index: number, id: string][];

const MOST_ROWS = 500;

/** The ids that a form sent, by list. */
export function sentIds(fields: readonly Field[]): Map<string, RowIds> {
  const lists = new Map<string, RowIds>();
  const sent = fields.filter(([name, id]) => /[.[]id]?$/.test(name) && typeof id === "string" && id !== "");
  for (const [name, id] of sent.slice(0, MOST_ROWS)) {
    const path = canonical(name).split(".");
    if (path.findIndex(isIndex) !== path.length - 2) continue;
    const list = path.slice(0, -2).join(".");
    lists.set(list, [...(lists.get(list) ?? []), [Number(path.at(-2)), id as string]]);
  }
  return lists;
}

/** The state, with each row's errors and drafts under the index that the row has now. A deleted row's are dropped. */
export function followRows(state: FormState, idsOf: (list: string) => RowIds): FormState {
  const moves: [from: string, to: string | undefined][] = [];
  for (const [list, before] of state.ids ?? []) {
    const now = idsOf(list);
    for (const [index, id] of before) {
      const places = now.filter((row) => row[1] === id).map(([place]) => place);
      if (!places.includes(index))
        moves.push([join(list, index), places[0] === undefined ? undefined : join(list, places[0])]);
    }
  }
  if (moves.length === 0) return state;

  const renamed = (name: string): string[] => {
    const move = moves.find(([from]) => isWithin(name, from));
    if (!move) return [name];
    return move[1] === undefined ? [] : [move[1] + name.slice(move[0].length)];
  };
  const withKeys = <T>(record: Record<string, T> | undefined): Record<string, T> | undefined =>
    record &&
    Object.fromEntries(
      Object.entries(record).flatMap(([name, value]) => renamed(name).map((key) => [key, value])),
    );
  return {
    ...state,
    errors: state.errors.flatMap((error) =>
      error.field === undefined ? error : renamed(error.field).map((field) => ({ ...error, field })),
    ),
    touched: state.touched?.flatMap(renamed),
    fresh: state.fresh?.flatMap(renamed),
    focus: state.focus && renamed(state.focus)[0],
    rows: withKeys(state.rows),
    values: withKeys(state.values),
  };
}

import { badIntent, indexTooLarge } from "../../errors/form-input.ts";
import {
  canonical,
  type Field,
  isIndex,
  isRecord,
  isWithin,
  join,
  MAX_DEPTH,
  MAX_INDEX,
  own,
  pathOf,
} from "./names.ts";
import { noteName } from "./notes.ts";
import type { FieldError, Parsed } from "./parse.ts";
import type { RowIds } from "./row-ids.ts";

/** The rows of an array field. A row keeps its index for life, so its names, ids and errors never shift. */
export interface Rows {
  indexes: number[];
  /** Rows from this index on were added in the form, and start empty. */
  added: number;
  next: number;
}

/** What a form remembers between requests. It travels in the instance's token. */
export interface FormState {
  /** The id of the form, when it sent one: an instance may show several for one action. */
  form?: string;
  /** It comes from a post without JavaScript. */
  posted?: true;
  errors: (FieldError & { raised?: true })[];
  touched?: string[];
  /** Every field counts as touched, but for those in `fresh` rows. */
  submitted?: true;
  /** Rows added since the last submit. */
  fresh?: string[];
  rows?: Record<string, Rows>;
  /** Which rows the indexes in this state meant. */
  ids?: [list: string, rows: RowIds][];
  /** What takes focus after an add or a remove: the new row, or the list that lost one. */
  focus?: string;
  /** What was typed, after a post without JavaScript or in edited rows. Otherwise the controls still hold it. */
  values?: Record<string, string[]>;
}

/** `count` is how many rows the form was rendered with. */
export type Intent =
  | { type: "validate" }
  | { type: "add"; name: string; count: number }
  | { type: "remove"; name: string; count: number; index: number };

/** Keeps the token small whatever was sent. */
const MAX_KEPT = 500;

const isCount = (value: unknown): value is number =>
  Number.isInteger(value) && (value as number) >= 0 && (value as number) <= MAX_INDEX + 1;

export function readIntent(intent: unknown): Intent {
  if (!isRecord(intent)) throw badIntent();
  const { type, name, count, index } = intent;
  if (type === "validate") return { type };
  if (typeof name !== "string" || !isCount(count)) throw badIntent();
  if (type === "add") return { type, name, count };
  if (type === "remove" && isCount(index)) return { type, name, count, index };
  throw badIntent();
}

/** A request made before the page showed a removal still has that row's fields. */
export function withoutRemoved(fields: readonly Field[], state: FormState | undefined): readonly Field[] {
  if (!state?.rows) return fields;
  const lists = new Map(Object.entries(state.rows).map(([name, rows]) => [name, new Set(rows.indexes)]));
  const note = noteName("row", "");
  return fields.filter(([name]) => {
    const path = pathOf(name.startsWith(note) ? name.slice(note.length) : name).slice(0, MAX_DEPTH);
    return !path.some(
      (key, at) => isIndex(key) && lists.get(path.slice(0, at).join("."))?.has(Number(key)) === false,
    );
  });
}

/** What was typed, by field name. A row that sent nothing is listed too, so that it is shown again. */
export function echoOf({ walk }: Parsed): Record<string, string[]> {
  const rows = [...walk.indexes].flatMap(([name, indexes]) =>
    indexes.map((index): [string, string[]] => [join(name, index), []]),
  );
  return Object.fromEntries([...rows, ...walk.texts]);
}

export function afterSubmit(parsed: Parsed, scripted: boolean, previous: FormState | undefined): FormState {
  const kept = scripted
    ? { rows: previous?.rows, values: previous?.values }
    : { values: echoOf(parsed), posted: true as const };
  return { form: parsed.walk.notes.form, errors: parsed.errors.slice(0, MAX_KEPT), submitted: true, ...kept };
}

export function afterIntent(
  parsed: Parsed,
  intent: Intent,
  changed: string | undefined,
  previous: FormState = { errors: [] },
): FormState {
  const name = intent.type === "validate" && changed ? canonical(changed).slice(0, 500) : undefined;
  const touched = [...new Set([...(previous.touched ?? []), ...(name ? [name] : [])])].slice(-MAX_KEPT);
  const state = { ...previous, form: parsed.walk.notes.form, touched, posted: undefined };
  const isChanged = (field: string | undefined): boolean => !!field && !!name && isWithin(name, field);
  // Files travel only with a submit, so nothing new is known about them.
  const isUnknown = (field: string | undefined): boolean => parsed.walk.noFile.has(field ?? "");
  const isShown = (field: string | undefined): boolean => {
    if (field === undefined) return state.submitted === true;
    if (touched.some((other) => isWithin(other, field))) return true;
    if (parsed.walk.absent.has(field) && !previous.errors.some((error) => error.field === field))
      return false;
    return state.submitted === true && !state.fresh?.some((row) => isWithin(field, row));
  };
  state.errors = [
    ...parsed.errors.filter(({ field }) => isShown(field) && !isUnknown(field)),
    ...previous.errors.filter(({ field, raised }) => (raised || isUnknown(field)) && !isChanged(field)),
  ].slice(0, MAX_KEPT);
  return intent.type === "validate" ? state : withRows(state, intent, parsed);
}

function withRows(
  state: FormState,
  intent: Exclude<Intent, { type: "validate" }>,
  parsed: Parsed,
): FormState {
  const { name, count } = intent;
  const sent = parsed.walk.indexes.get(name);
  if (!sent) return state;
  const start = Math.max(count, (sent.at(-1) ?? -1) + 1);
  const rows = own(state.rows, name) ?? { indexes: sent, added: start, next: start };
  // From the first add or remove the list is the user's draft: if it still followed the server's rows
  // by index, a row deleted elsewhere would shift the others.
  const draft = own(state.rows, name) ? [] : Object.entries(echoOf(parsed));
  const values = { ...state.values, ...Object.fromEntries(draft.filter(([field]) => isWithin(field, name))) };
  // What was said about the number of rows is out of date.
  const errors = state.errors.filter(({ field }) => field !== name);
  if (intent.type === "add") {
    if (rows.next > MAX_INDEX) throw indexTooLarge(join(name, rows.next), MAX_INDEX);
    const grown = { ...rows, indexes: [...rows.indexes, rows.next], next: rows.next + 1 };
    const focus = join(name, rows.next);
    const fresh = [...(state.fresh ?? []), focus];
    return { ...state, errors, fresh, focus, values, rows: { ...state.rows, [name]: grown } };
  }
  const stays = (field = ""): boolean => !isWithin(field, join(name, intent.index));
  const others = Object.entries(state.rows ?? {}).filter(([field]) => stays(field));
  const indexes = rows.indexes.filter((index) => index !== intent.index);
  return {
    ...state,
    errors: errors.filter(({ field }) => stays(field)),
    values: Object.fromEntries(Object.entries(values).filter(([field]) => stays(field))),
    focus: name,
    touched: state.touched?.filter(stays),
    fresh: state.fresh?.filter(stays),
    rows: { ...Object.fromEntries(others), [name]: { ...rows, indexes } },
  };
}

import type { ZodType } from "zod";
import { fill, type Values, wordingOf } from "../http/decode/messages.ts";
import { isIndex, isRecord, isWithin, join, own } from "../http/decode/names.ts";
import type { Format } from "../http/decode/notes.ts";
import type { FieldError } from "../http/decode/parse.ts";
import { followRows, type RowIds } from "../http/decode/row-ids.ts";
import { leastOf, type Shape, shapeOf } from "../http/decode/shape.ts";
import type { FormState, Intent } from "../http/decode/state.ts";
import { find, shapeAt } from "./schema.ts";
import type { Translate } from "./types.ts";
import { labelFor, withoutIndexes } from "./words.ts";

/** An action, as an event prop takes it. */
export type Handler = (event: Event) => void;

export interface Source {
  schema: ZodType;
  id: string;
  format: Format;
  translate?: Translate;
  values: unknown;
  state: FormState;
  /** Whether the browser has just loaded the page with these errors. */
  posted: boolean;
  url?: string;
  live?: { submit: Handler; send(intent: Intent, debounce?: number): Handler };
}

const isTexts = (value: unknown): value is string[] =>
  Array.isArray(value) && value.every((item) => typeof item === "string");

export const idPart = (text: string): string =>
  text.replace(/[^a-zA-Z0-9]/g, (character) => `_${character.charCodeAt(0).toString(36)}_`);

/** One form during one render: its values, errors and wording by field name. */
export class Model {
  /** Fields that have a hint, for `aria-describedby`. */
  readonly hinted = new Set<string>();
  /** Fields whose value is picked from a list, whatever their type. */
  readonly picked = new Set<string>();
  /** Arrays that are shown as rows. */
  readonly lists = new Set<string>();
  /** Labels given as props, for the summary. */
  readonly labels = new Map<string, string>();
  /** Errors that some part has shown. The form shows the rest. */
  readonly shown = new Set<FieldError>();
  inForm = false;
  private focused: string | undefined;
  private readonly keys = new Map<string, Map<number, string>>();

  constructor(readonly source: Source) {
    source.state = followRows(source.state, (list) => this.rowIds(list));
  }

  shape(name: string): Shape {
    return shapeAt(this.source.schema, name);
  }

  find(name: string): Shape | undefined {
    return find(shapeOf(this.source.schema), name.split("."));
  }

  say(key: string, english: string, values: Values = {}): string {
    return fill(this.source.translate?.(key, english, values) ?? english, values);
  }

  label(name: string): string {
    const { label, title } = this.find(name)?.meta ?? {};
    return (
      this.labels.get(name) ??
      this.say(`label.${withoutIndexes(name)}`, String(label ?? title ?? labelFor(name)))
    );
  }

  hint(name: string): string | undefined {
    return this.say(`hint.${withoutIndexes(name)}`, String(this.shape(name).meta.hint ?? "")) || undefined;
  }

  message({ file, ...error }: FieldError): string {
    const message = this.wording(error);
    return file === undefined ? message : this.say("form.fileError", "{file}: {message}", { file, message });
  }

  private wording({ message, key: found, values, field }: FieldError): string {
    if (found === undefined) return this.say(message, message);
    const key = found === "required" && this.picked.has(field ?? "") ? "requiredChoice" : found;
    return this.say(`error.${key}`, wordingOf(key) ?? message, {
      ...values,
      label: field ? this.label(field) : "",
    });
  }

  /** The place of the field's outermost row, from 1, if an `f.Each` shows it. */
  rowNumber(name: string): number | undefined {
    const path = name.split(".");
    const at = path.findIndex(isIndex);
    const list = path.slice(0, at).join(".");
    if (at < 0 || !this.lists.has(list)) return undefined;
    return this.rows(list).indexOf(Number(path[at])) + 1 || undefined;
  }

  errors(name: string): FieldError[] {
    return this.source.state.errors.filter(({ field }) => field === name);
  }

  /** `autofocus` takes the user to a row that they added, and without JavaScript to the first error. */
  takesFocus(name: string): boolean {
    const { focus, fresh } = this.source.state;
    const added = focus !== undefined && fresh?.includes(focus) && isWithin(name, focus);
    if (!added && !(this.source.posted && this.errors(name).length > 0)) return false;
    this.focused ??= name;
    return this.focused === name;
  }

  /** The attributes of a list of messages, which takes focus when no control has an error of its own. */
  alert(suffix: string): object {
    const { id, posted, state } = this.source;
    const autofocus = posted && state.errors.every(({ field }) => field === undefined);
    return { id: `${id}--${suffix}`, role: "alert", tabindex: -1, autofocus };
  }

  /** What was submitted for the field, if it is to be shown again. `parseForm`'s values have the same form. */
  typed(name: string): string[] | undefined {
    const { state, values } = this.source;
    const texts = own(state.values, name) ?? (isRecord(values) ? own(values, name) : undefined);
    return isTexts(texts) ? texts : undefined;
  }

  /** The field's initial value, or its default. */
  data(name: string): unknown {
    let data = this.source.values;
    if (isRecord(data) && Object.hasOwn(data, name) && data[name] !== undefined) return data[name];
    let at = "";
    for (const key of name.split(".")) {
      const added = Number(key) >= (own(this.source.state.rows, at)?.added ?? Number.POSITIVE_INFINITY);
      const parent = data instanceof Set ? [...data] : data;
      // Getters count, so that an instance of a class can be the values.
      const has =
        typeof parent === "object" && parent !== null && (Object.hasOwn(parent, key) || !(key in {}));
      at = join(at, key);
      data = has && !added ? (parent as Record<string, unknown>)[key] : undefined;
      if (data === undefined) data = this.find(at)?.initial?.();
    }
    return data;
  }

  /** The indexes of an array's rows, in order. */
  rows(name: string): number[] {
    const { state, values } = this.source;
    const kept = own(state.rows, name);
    if (kept) return kept.indexes;
    const sent = Object.keys(state.values ?? {})
      .concat(isRecord(values) ? Object.keys(values) : [])
      .filter((field) => isWithin(field, name))
      .map((field) => field.slice(name.length + 1))
      .filter(isIndex);
    if (sent.length > 0) return [...new Set(sent)].map(Number).sort((a, b) => a - b);
    const data = own(state.values, name) ?? this.data(name);
    const length = data instanceof Set ? data.size : Array.isArray(data) ? data.length : 0;
    const shape = this.shape(name);
    const least = shape.optional || shape.nullable ? 0 : leastOf(shape);
    return Array.from({ length: Math.max(length, least) }, (_, index) => index);
  }

  private rowIds(list: string): RowIds {
    if (this.find(list)?.kind !== "array" || !this.find(`${list}.0.id`)) return [];
    return this.rows(list).map((row) => {
      const name = `${list}.${row}.id`;
      return [row, String(this.typed(name)?.[0] ?? this.data(name) ?? "")];
    });
  }

  /** A row that has an `id` is known by it, so what was typed follows the row when others come and go. */
  rowKey(list: string, index: number): string {
    let keys = this.keys.get(list);
    if (!keys) {
      keys = new Map();
      const taken = new Set([""]);
      for (const [row, id] of this.rowIds(list)) {
        if (!taken.has(id)) keys.set(row, `id${idPart(id)}`);
        taken.add(id);
      }
      this.keys.set(list, keys);
    }
    return keys.get(index) ?? String(index);
  }

  id(name: string, suffix?: string): string {
    const path = name.split(".");
    const parts = path.map((key, at) =>
      isIndex(key) ? this.rowKey(path.slice(0, at).join("."), Number(key)) : idPart(key),
    );
    return [this.source.id, ...parts].join("-") + (suffix === undefined ? "" : `--${suffix}`);
  }
}

const models = new WeakMap<object, Model>();

export const setModel = (f: object, model: Model): unknown => models.set(f, model);

export const modelOf = (f: object): Model => models.get(f) as Model;

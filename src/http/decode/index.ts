import type { ZodType } from "zod";
import { canonical, type Field, treeOf } from "./names.ts";
import { notesOf } from "./notes.ts";
import { gather, parse } from "./parse.ts";
import { followRows, sentIds } from "./row-ids.ts";
import { formatOf, shapeOf } from "./shape.ts";
import { afterIntent, afterSubmit, type FormState, readIntent, withoutRemoved } from "./state.ts";
import { decode, newWalk } from "./walk.ts";

export type { Field, FormState };

export interface Input {
  /** A form's entries, or one named control's value. */
  fields: readonly Field[];
  /** JSON from `.with()` or `call()`. It outranks the fields. */
  given?: Record<string, unknown>;
  /** True for a form, where an absent checkbox is false and an absent group is empty. */
  whole: boolean;
  /** Validate, or add or remove a row. Absent means run the action. */
  intent?: unknown;
  /** The name of the control that fired the event. */
  changed?: string;
  /** False when JavaScript is off. */
  scripted: boolean;
}

export type Outcome =
  | { run: true; params: Record<string, unknown>; form: FormState }
  | { run: false; failed: boolean; form: FormState };

/** Decodes and checks what a browser sent to an action. */
export async function readInput(
  schema: ZodType | undefined,
  input: Input,
  kept: FormState | undefined,
): Promise<Outcome> {
  const intent = input.intent === undefined ? undefined : readIntent(input.intent);
  if (!schema) {
    const form = { errors: [] };
    return intent ? { run: false, failed: false, form } : { run: true, params: {}, form };
  }
  const ids = sentIds(input.fields);
  const previous = kept && followRows(kept, (list) => ids.get(list) ?? []);
  const fields = withoutRemoved(input.fields, previous);
  const parsed = await parse(schema, {
    fields,
    given: input.given,
    whole: input.whole || intent !== undefined,
  });
  const next = intent
    ? afterIntent(parsed, intent, input.changed, previous)
    : afterSubmit(parsed, input.scripted, previous);
  const form = { ...next, ids: ids.size > 0 ? [...ids] : undefined };
  if (intent) return { run: false, failed: false, form };
  if (parsed.errors.length > 0) return { run: false, failed: true, form };
  return { run: true, params: parsed.data as Record<string, unknown>, form };
}

/** What a post without JavaScript shows again when a refinement threw, and so gave no errors. */
export function typedOnly(schema: ZodType | undefined, input: Input): FormState {
  if (!schema) return { errors: [] };
  return afterSubmit({ data: undefined, errors: [], walk: gather(schema, input).walk }, false, undefined);
}

/** Adds an `ActionError`'s message. It stays until its field is edited or the form is submitted again. */
export function withError(form: FormState, message: string, field?: string): FormState {
  const error = { ...(field && { field: canonical(field) }), message, raised: true as const };
  return { ...form, errors: [...form.errors, error] };
}

export function errorsOf(form: FormState): { field?: string; message: string }[] {
  return form.errors.map(({ field, message }) => (field === undefined ? { message } : { field, message }));
}

/** One value from its texts, ready for the schema to parse. With no texts an array is empty, and all else `undefined`. */
export function decodeValue(schema: ZodType, texts: readonly string[]): unknown {
  const shape = shapeOf(schema);
  // Clearing a search box must not bring back its default.
  if (
    texts.at(-1) === "" &&
    shape.kind === "string" &&
    shape.initial &&
    !shape.nullable &&
    !formatOf(shape)
  ) {
    return "";
  }
  const branch = treeOf(texts.map((text) => ["value", text])).children.get("value");
  if (!branch) return shape.kind === "array" ? [] : undefined;
  return decode(schema, { name: "value", depth: 1, branch, given: undefined }, newWalk(false, notesOf([])));
}

import type { core, ZodSafeParseResult, ZodType } from "zod";
import { ActionError } from "../../errors.ts";
import { describe, isConfigured } from "./issues.ts";
import { type Message, say } from "./messages.ts";
import { canonical, type Field, grow, join, treeOf } from "./names.ts";
import { notesOf } from "./notes.ts";
import { decode, newWalk, type Walk } from "./walk.ts";

/** A message and its field. One about the whole form has no field. */
export interface FieldError extends Message {
  field?: string;
  /** Which of the field's several files it is about. */
  file?: string;
}

export interface Parsed {
  /** Meaningful only when there are no errors. */
  data: unknown;
  errors: FieldError[];
  walk: Walk;
}

interface Source {
  fields: readonly Field[];
  given?: Record<string, unknown>;
  whole: boolean;
}

/** The value for the schema to check. None of the author's code runs. */
export function gather(schema: ZodType, { fields, given, whole }: Source): { value: unknown; walk: Walk } {
  const branch = treeOf(fields);
  const walk = newWalk(whole, notesOf(fields));
  for (const row of walk.notes.rows) grow(branch, row);
  return { value: decode(schema, { name: "", depth: 0, branch, given }, walk), walk };
}

export async function parse(schema: ZodType, source: Source): Promise<Parsed> {
  const { value, walk } = gather(schema, source);

  // Zod asks only about the issues that the author left unworded.
  const ours = new Map<string, Message>();
  const error = (issue: core.$ZodRawIssue): string | undefined => {
    if (isConfigured(issue)) return undefined;
    const message = describe(issue, walk.notes);
    ours.set(message.message, message);
    return message.message;
  };
  let result: ZodSafeParseResult<unknown>;
  try {
    result = await schema.safeParseAsync(value, { error });
  } catch (thrown) {
    // A refinement or a transform may throw one, and the form must still keep its text and rows.
    if (!(thrown instanceof ActionError)) throw thrown;
    const { field, message } = thrown;
    return { data: undefined, errors: [{ ...(field && { field: canonical(field) }), message }], walk };
  }

  const errors = new Map<string, FieldError>();
  const add = (field: string, message: Message, file?: string): void => {
    errors.set(`${field}\n${message.message}\n${file}`, {
      ...(field && { field }),
      ...message,
      ...(file && { file }),
    });
  };
  const unread = new Map(walk.problems);
  for (const issue of result.error?.issues ?? []) {
    const field = nameOf(issue.path, walk);
    let message = ours.get(issue.message) ?? { message: issue.message };
    // Coercion turns an empty field into NaN before Zod reports it.
    if (message.key && issue.code === "invalid_type" && isEmpty(field, walk)) {
      if (["number", "integer", "date"].includes(message.key)) message = say("required");
    }
    const problem = walk.problems.get(field);
    if (!problem) add(field, message, fileAt(issue.path, value));
    else if (unread.delete(field)) add(field, message.key || issue.code === "custom" ? problem : message);
  }
  for (const [field, problem] of unread) add(field, problem);
  return { data: result.data, errors: withoutEchoes([...errors.values()]), walk };
}

/** The name of the file at this path, if it is one of several. */
function fileAt(path: readonly PropertyKey[], value: unknown): string | undefined {
  const step = (parent: unknown, key: PropertyKey): unknown => Reflect.get(Object(parent), key);
  const list = path.slice(0, -1).reduce(step, value);
  const item = Array.isArray(list) && list.length > 1 ? step(list, path.at(-1) ?? "") : undefined;
  return item instanceof File ? item.name.slice(0, 100) : undefined;
}

const isEmpty = (field: string, walk: Walk): boolean =>
  walk.absent.has(field) || walk.texts.get(field)?.[0]?.trim() === "";

/** The name that the value at this path was sent under: gaps between indexes close in the array. */
function nameOf(path: readonly PropertyKey[], walk: Walk): string {
  let name = "";
  for (const key of path) {
    const indexes = typeof key === "number" ? walk.indexes.get(name) : undefined;
    const sent = indexes ? indexes[key as number] : String(key);
    if (sent === undefined) break;
    name = join(name, sent);
  }
  return name;
}

/** An empty field breaks every rule at once, and one message says it all. */
function withoutEchoes(errors: FieldError[]): FieldError[] {
  const isRequired = (error: FieldError): boolean => error.key === "required";
  const worded = new Set(errors.filter((error) => !error.key).map((error) => error.field));
  return errors.filter((error) => !(isRequired(error) && worded.has(error.field)));
}

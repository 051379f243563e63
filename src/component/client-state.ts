import type { ZodType } from "zod";
import { badArgument } from "../errors.ts";
import { createHandler, type Handler, isSchema, type Some, withNulls } from "./action.ts";
import type { ClientStateOf, Component } from "./types.ts";

export type ClientMode = "local" | "url";

const modes = new WeakMap<ZodType, ClientMode>();

/** Looks through what was chained on afterwards, as in `local(z.boolean()).default(false)`. */
export function modeOf(schema: ZodType): ClientMode | undefined {
  const def = schema._zod.def as { innerType?: ZodType; in?: ZodType };
  const inner = (schema._zod.parent as ZodType | undefined) ?? def.innerType ?? def.in;
  return modes.get(schema) ?? (inner && modeOf(inner));
}

// A copy is marked, since the same schema may serve another key.
function marked<Schema extends ZodType>(schema: Schema, mode: ClientMode): Schema {
  const call = mode === "url" ? "inUrl()" : "local()";
  if (!isSchema(schema)) throw badArgument(call, "a Zod schema");
  if ((modeOf(schema) ?? mode) !== mode)
    throw badArgument(call, "a plain schema: a key can be local() or inUrl(), not both");
  const copy = schema.clone();
  modes.set(copy, mode);
  return copy;
}

/**
 * Client state that changes with no request. Show it with `showWhen`, `classWhen`, `attrWhen` or `textOf`.
 *
 * @example Menu.clientState = { open: local(z.boolean().default(false)) };
 */
export function local<Schema extends ZodType>(schema: Schema): Schema {
  return marked(schema, "local");
}

/**
 * Client state that is mirrored in the query string, under its key, with Back and Forward working.
 *
 * @example Search.clientState = { q: inUrl(z.string().default("")) };
 */
export function inUrl<Schema extends ZodType>(schema: Schema): Schema {
  return marked(schema, "url");
}

type BooleanKey<State> = {
  [Key in keyof State]: NonNullable<State[Key]> extends boolean ? Key : never;
}[keyof State] &
  string;

/**
 * Flips a boolean in the client state of the nearest `owner`.
 *
 * @example <button type="button" onClick={toggle(TaskRow, "open")}>Details</button>
 */
export function toggle<C extends Component>(owner: C, key: BooleanKey<ClientStateOf<C>>): Handler {
  return createHandler({ owner, options: { toggle: key } });
}

/**
 * Sets client state of the nearest `owner`.
 *
 * @example <button type="button" onClick={assign(Tabs, { tab: "files" })}>Files</button>
 */
export function assign<C extends Component>(owner: C, values: NoInfer<Some<ClientStateOf<C>>>): Handler {
  return createHandler({ owner, options: { assign: withNulls(values) } });
}

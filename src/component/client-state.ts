import type { ZodType } from "zod";
import { createHandler, type Handler, withNulls } from "./action.ts";
import type { ClientStateOf, Component } from "./types.ts";

export type ClientMode = "local" | "url";

const modes = new WeakMap<ZodType, ClientMode>();

export const modeOf = (schema: ZodType): ClientMode | undefined => modes.get(schema);

// A copy is marked, since the same schema may serve another key.
function marked<Schema extends ZodType>(schema: Schema, mode: ClientMode): Schema {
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
export function assign<C extends Component>(owner: C, values: NoInfer<Partial<ClientStateOf<C>>>): Handler {
  return createHandler({ owner, options: { assign: withNulls(values) } });
}

import type { Definition } from "../component/definition.ts";
import type { Values } from "../protocol.ts";
import type { Pass } from "./pass.ts";
import type { ServerState } from "./snapshot.ts";
import { sealValue } from "./values.ts";

export function sealState(pass: Pass, definition: Definition, values: Values): string {
  return sealValue(values, pass.renderer.registry, definition.name, "state");
}

/** The server state of a new instance, or `kept` with any keys that a deploy has added since. */
export function withFirstValues(
  pass: Pass,
  definition: Definition,
  kept: Values,
  props: Values,
): ServerState["values"] {
  const values: Values = {};
  for (const [key, declared] of Object.entries(definition.statics.state ?? {})) {
    values[key] = Object.hasOwn(kept, key) ? kept[key] : props[key] === undefined ? declared : props[key];
  }
  return sealState(pass, definition, values);
}

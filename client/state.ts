import { sameJson, type Values } from "../src/protocol.ts";
import { showState } from "./bindings.ts";
import { clock, type Instance, markStale, signal, stateChanged } from "./instances.ts";

/** Client state that the query string mirrors has changed. `source` is the control that is being typed in. */
export const urlStateChanged = signal<[instance: Instance, keys: string[], source: Element | undefined]>();

export interface StateChange {
  /** The bound control that it came from, which already shows it. */
  source?: Element;
  /** The caller sees to the render. */
  rendered?: boolean;
  fromUrl?: boolean;
}

/** Merges into an instance's client state. Returns whether the server has to render it. */
export function setState(
  instance: Instance,
  values: Values,
  { source, rendered, fromUrl }: StateChange = {},
): boolean {
  const keys = Object.keys(values).filter((key) => !sameJson(values[key], instance.client[key]));
  instance.client = { ...instance.client, ...values };
  // Also for a value that is unchanged, since a control may hold text that the state could not.
  showState(instance, Object.keys(values), source);
  if (!keys.length) return false;
  stateChanged.emit(instance);
  const { local, url = {} } = instance.meta;
  const mirrored = keys.filter((key) => key in url);
  if (mirrored.length && !fromUrl) urlStateChanged.emit(instance, mirrored, source);
  if (keys.every((key) => local?.includes(key))) return false;
  if (rendered) return true;
  // A render that is on its way for the old state is dropped, unless the user is typing: then it is progress.
  if (!source) instance.clientAt = clock();
  markStale(instance);
  return true;
}

import { sameJson, type Values } from "../src/protocol.ts";
import { showState, typedIn } from "./bindings.ts";
import { emitter } from "./emitter.ts";
import { clock, type Instance, markStale, stateChanged } from "./instances.ts";
import { debounce } from "./pacing.ts";

export interface StateChange {
  /** The bound control that it came from, which already shows it. */
  source?: Element;
  /** How long `source` must rest before the render. */
  wait?: number;
  /** The caller sees to the render. */
  rendered?: boolean;
  fromUrl?: boolean;
}

/** Client state that the query string mirrors was set. */
export const urlStateChanged = emitter<[instance: Instance, keys: string[], change: StateChange]>();

/** Instances whose state a bound control has changed. */
const edited = new WeakSet<Instance>();

/** For each key, the last value that its schema converted, such as by trimming, and what that became. */
const conversions = new WeakMap<Instance, Record<string, [given: unknown, checked: unknown]>>();

/** Whether two client states have the same for this key, other than by the schema's doing. */
export function agree(instance: Instance, key: string, a: Values, b: Values): boolean {
  const pair = conversions.get(instance)?.[key];
  return (
    sameJson(a[key], b[key]) || [a, b].every((state) => pair?.some((value) => sameJson(value, state[key])))
  );
}

export const needsRender = ({ meta }: Instance, changed: string[]): boolean =>
  changed.some((key) => !meta.local?.includes(key));

/** Merges into an instance's client state, and has the server render it if need be. */
export function setState(instance: Instance, values: Values, change: StateChange = {}): void {
  const { source, wait } = change;
  const { url = {} } = instance.meta;
  const keys = Object.keys(values);
  const changed = keys.filter((key) => !sameJson(values[key] ?? null, instance.client[key] ?? null));
  instance.client = { ...instance.client, ...values };
  // Also for a value that is unchanged, since a control or the URL may hold text that the state could not.
  showState(instance, keys, (control) => control !== source);
  const mirrored = keys.filter((key) => key in url);
  if (mirrored.length && !change.fromUrl) urlStateChanged.emit(instance, mirrored, change);
  if (changed.length) stateChanged.emit(instance);
  if (change.rendered || !needsRender(instance, changed)) return;
  // A render that is on its way for the old state is dropped, unless the user is typing: then it is progress.
  if (source) edited.add(instance);
  else instance.clientAt = clock();
  if (source && wait) debounce(source, instance.id, wait, () => markStale(instance));
  else markStale(instance);
}

/** Notes that the page now shows a render that was asked for at `at`, with `sent` as its client state. */
export function acceptState(instance: Instance, sent: Values | undefined, at: number): void {
  if (!sent) return;
  // Progress goes one way: a render for what was typed earlier must not follow this one.
  if (edited.has(instance)) instance.clientAt = Math.max(instance.clientAt, at);
  const checked = instance.meta.client ?? {};
  // The schema refused or converted these. The user's text stays, since it may be half of a good value.
  const keys = Object.keys(sent).filter(
    (key) => !sameJson(sent[key], checked[key]) && sameJson(sent[key], instance.client[key]),
  );
  if (!keys.length) return;
  for (const key of keys) {
    instance.client = { ...instance.client, [key]: checked[key] };
    conversions.set(instance, { ...conversions.get(instance), [key]: [sent[key], checked[key]] });
  }
  showState(instance, keys, (control) => !typedIn.has(control));
  stateChanged.emit(instance);
}

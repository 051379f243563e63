import { sameJson, type Values } from "../src/protocol.ts";
import { showState } from "./bindings.ts";
import {
  arrived,
  clock,
  type Instance,
  instances,
  markStale,
  stateChanged,
  stateTokenOf,
} from "./instances.ts";
import { load, store } from "./storage.ts";

interface Kept {
  client: Values;
  state?: Instance["state"];
}

export const keptOf = (instance: Instance): Kept => ({
  client: instance.client,
  state: stateTokenOf(instance),
});

/** Gives an instance that has just arrived the state that it had on another page. The URL outranks it. */
export function restore(instance: Instance, { client, state }: Kept): void {
  const { url = {}, local = [] } = instance.meta;
  const changed = Object.keys(client).filter(
    (key) => !(key in url) && !sameJson(client[key], instance.client[key]),
  );
  if (instance.meta.client)
    for (const key of changed) instance.client = { ...instance.client, [key]: client[key] };
  if (state) instance.state = state;
  if (!state && changed.every((key) => local.includes(key))) return;
  instance.stateAt = clock();
  markStale(instance);
}

function restoreKept(instance: Instance): void {
  const kept = instance.meta.persist && load<Kept>(instance.meta.persist);
  if (!kept) return;
  restore(instance, kept);
  showState(instance, Object.keys(kept.client));
}

export function startPersisting(): void {
  arrived.on(restoreKept);
  // A page that Back brings out of the browser's cache has missed what later pages did.
  addEventListener("pageshow", ({ persisted }) => persisted && instances.forEach(restoreKept));
  stateChanged.on((instance) => {
    if (instance.meta.persist) store(instance.meta.persist, keptOf(instance));
  });
}

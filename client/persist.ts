import { sameJson, type Values } from "../src/protocol.ts";
import { arrived, clock, type Instance, markStale, stateChanged } from "./instances.ts";
import { stored } from "./status.ts";

interface Kept {
  client: Values;
  state?: Instance["state"];
}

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

export function startPersisting(): void {
  arrived.on((instance) => {
    const kept = instance.meta.persist && stored<Kept>(instance.meta.persist);
    if (kept) restore(instance, kept);
  });
  stateChanged.on(({ id, meta, client, state, token }) => {
    if (meta.persist) stored<Kept>(meta.persist, { client, state: state ?? (meta.state && [token, id]) });
  });
}

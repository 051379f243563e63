import { arrived, type Instance, left, unsettled } from "./instances.ts";
import { keptOf, restore } from "./persist.ts";

// A live component in passed JSX belongs to whoever wrote it, so a wrapper that hides it must not reset it.

/** For each wrapper, the instances that it hides, and those inside them, with the id of the one that it holds. */
const kept = new WeakMap<Instance, Map<string, [held: string, instance: Instance]>>();

export function startKeepingHidden(): void {
  left.on((instance) => {
    for (let held = instance; held.parent; held = held.parent) {
      const wrapper = held.parent;
      if (!wrapper.meta.hidden?.includes(held.id)) continue;
      kept.set(wrapper, (kept.get(wrapper) ?? new Map()).set(instance.id, [held.id, instance]));
    }
  });
  arrived.on((instance) => {
    for (let wrapper = instance.parent; wrapper; wrapper = wrapper.parent) {
      const [, before] = kept.get(wrapper)?.get(instance.id) ?? [];
      if (before) restore(instance, keptOf(before));
    }
  });
  // After the wrapper's patch, what it no longer hides is either shown or no longer passed.
  unsettled.on((wrapper) => {
    kept.get(wrapper)?.forEach(([held], id, all) => {
      if (!wrapper.meta.hidden?.includes(held)) all.delete(id);
    });
  });
}

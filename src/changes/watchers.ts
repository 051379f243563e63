import { affects, type Change, type Dependency } from "./change.ts";

export interface Watcher {
  /** Must not change while the watcher is in an index. */
  readonly dependencies: readonly Dependency[];
}

interface Topic<W> {
  /** Watchers of the whole topic. */
  readonly whole: Set<W>;
  /** Column, then value. */
  readonly narrowed: Map<string, Map<string, Set<W>>>;
}

/** Finds the watchers that a change affects, in time that doesn't grow with the others. */
export class Watchers<W extends Watcher> {
  readonly #topics = new Map<string, Topic<W>>();

  add(watcher: W): void {
    for (const { topic: name, where } of watcher.dependencies) {
      const topic = obtain(this.#topics, name, () => ({ whole: new Set<W>(), narrowed: new Map() }));
      const first = where?.[0];
      if (!first) {
        topic.whole.add(watcher);
        continue;
      }
      const byValue = obtain(topic.narrowed, first[0], () => new Map<string, Set<W>>());
      for (const value of first[1]) obtain(byValue, value, () => new Set<W>()).add(watcher);
    }
  }

  delete(watcher: W): void {
    for (const { topic: name, where } of watcher.dependencies) {
      const topic = this.#topics.get(name);
      if (!topic) continue;
      topic.whole.delete(watcher);
      const first = where?.[0];
      const byValue = first && topic.narrowed.get(first[0]);
      if (first && byValue) {
        for (const value of first[1]) {
          const watchers = byValue.get(value);
          watchers?.delete(watcher);
          if (!watchers?.size) byValue.delete(value);
        }
        if (!byValue.size) topic.narrowed.delete(first[0]);
      }
      if (!topic.whole.size && !topic.narrowed.size) this.#topics.delete(name);
    }
  }

  /** Adds the watchers that `change` affects to `found`. */
  match(change: Change, found: Set<W> = new Set()): Set<W> {
    const topic = this.#topics.get(change.topic);
    if (!topic) return found;
    const check = (candidates: Iterable<W> = []): void => {
      for (const watcher of candidates) {
        if (found.has(watcher)) continue;
        if (watcher.dependencies.some((dependency) => affects(change, dependency))) found.add(watcher);
      }
    };
    check(topic.whole);
    for (const [column, byValue] of topic.narrowed) {
      if (change.rows?.every((row) => Object.hasOwn(row, column))) {
        for (const value of new Set(change.rows.map((row) => row[column]))) {
          if (value != null) check(byValue.get(value));
        }
      } else {
        for (const candidates of byValue.values()) check(candidates);
      }
    }
    return found;
  }
}

function obtain<K, V>(map: Map<K, V>, key: K, create: () => V): V {
  let value = map.get(key);
  if (value === undefined) {
    value = create();
    map.set(key, value);
  }
  return value;
}

import type { Dependency } from "./change.ts";

const MOST_PER_TOPIC = 16;
const MOST_VALUES = 500;

/** Drops repeats, and widens a topic that was read in many ways, so that tokens stay small. */
export function compact(dependencies: Iterable<Dependency>): Dependency[] {
  const byTopic = new Map<string, Map<string, Dependency>>();
  for (const dependency of dependencies) {
    const distinct = byTopic.get(dependency.topic) ?? new Map<string, Dependency>();
    byTopic.set(dependency.topic, distinct.set(JSON.stringify(dependency), dependency));
  }
  // Sorted, so that the order in which queries happened to run is not taken for a change.
  return [...byTopic.keys()].sort().flatMap((topic) => {
    const distinct = byTopic.get(topic) as Map<string, Dependency>;
    const all = [...distinct.keys()].sort().map((text) => distinct.get(text) as Dependency);
    if (all.some(({ where, only }) => !where?.length && !only)) return [{ topic }];
    return all.length > MOST_PER_TOPIC ? widen(topic, all) : all;
  });
}

function widen(topic: string, dependencies: readonly Dependency[]): Dependency[] {
  const byColumn = new Map<string, Set<string>>();
  for (const { where } of dependencies) {
    const first = where?.[0];
    if (!first) return [{ topic }];
    const values = byColumn.get(first[0]) ?? new Set<string>();
    for (const value of first[1]) values.add(value);
    if (values.size > MOST_VALUES) return [{ topic }];
    byColumn.set(first[0], values);
  }
  return [...byColumn].map(([column, values]) => ({ topic, where: [[column, [...values]]] }));
}

import type { Comparable, Condition, Dependency } from "../changes/change.ts";
import type { Catalog, Compare } from "./catalog.ts";
import { type Read, readsOf } from "./sql/reads.ts";

/** Dependencies travel in tokens, so a longer list is dropped, which only widens the dependency. */
const MAX_VALUES = 100;
/** How much SQL text, in characters, keeps its analysis. */
const MAX_REMEMBERED = 2_000_000;

export function conditionOn(
  column: string,
  compare: Compare,
  values: readonly unknown[],
): Condition | undefined {
  const comparables = new Set<Comparable>();
  for (const value of values) {
    if (value === null) continue;
    const comparable = compare(value);
    if (comparable === undefined || comparables.add(comparable).size > MAX_VALUES) return undefined;
  }
  return comparables.size > 0 ? [column, [...comparables]] : undefined;
}

function bind(reads: readonly Read[], params: readonly unknown[]): Dependency[] {
  const dependencies = reads.map(({ topic, facts }): Dependency => {
    const where: Condition[] = [];
    for (const [column, { compare, operands }] of facts) {
      const values = operands.map((operand) =>
        "param" in operand ? params[operand.param] : operand.literal,
      );
      const condition = conditionOn(column, compare, values);
      if (condition) where.push(condition);
    }
    return where.length > 0 ? { topic, where } : { topic };
  });
  if (dependencies.length < 2) return dependencies;
  const whole = new Set(dependencies.filter(({ where }) => !where).map(({ topic }) => topic));
  const needed = dependencies.filter(({ topic, where }) => !where || !whole.has(topic));
  return [...new Map(needed.map((dependency) => [JSON.stringify(dependency), dependency])).values()];
}

export interface Catalogs {
  /** The last one read. */
  readonly current: Catalog;
  /** Reads it again, if that can be done at once. */
  refresh?(): void;
}

export type Analyse = (sql: string, params: readonly unknown[]) => Dependency[];

/** Gives the dependencies of a query, and remembers the analysis of its text until the catalog changes. */
export function createAnalyser(catalogs: Catalogs): Analyse {
  const remembered = new Map<string, readonly Read[]>();
  let size = 0;
  let catalog: Catalog | undefined;

  return (sql, params) => {
    let reads = catalog === catalogs.current ? remembered.get(sql) : undefined;
    if (!reads) {
      catalogs.refresh?.();
      if (catalog !== catalogs.current || size > MAX_REMEMBERED) {
        catalog = catalogs.current;
        remembered.clear();
        size = 0;
      }
      reads = readsOf(sql, catalog);
      remembered.set(sql, reads);
      size += sql.length;
    }
    return bind(reads, params);
  };
}

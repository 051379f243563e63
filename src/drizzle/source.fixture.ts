import { affects, type Change, type Dependency } from "../changes/change.ts";
import type { Source } from "../changes/source.ts";
import { readers } from "../changes/tracking.ts";

/** What a source tells its listener. */
export function record(source: Source) {
  const heard = {
    changes: [] as Change[],
    resets: 0,
    errors: [] as unknown[],
    affects: (dependencies: Dependency | readonly Dependency[]) =>
      [dependencies].flat().some((dependency) => heard.changes.some((change) => affects(change, dependency))),
    clear() {
      heard.changes = [];
      heard.resets = 0;
      heard.errors = [];
    },
  };
  source.listen({
    changes: (changes) => heard.changes.push(...changes),
    reset: () => heard.resets++,
    error: (error) => heard.errors.push(error),
  });
  return heard;
}

export type Heard = ReturnType<typeof record>;

/** Runs `read` as a render would. */
export async function track<T>(read: () => T) {
  const dependencies: Dependency[] = [];
  let uncommitted = false;
  const reader = {
    depend: (dependency: Dependency) => dependencies.push(dependency),
    sawUncommitted: () => {
      uncommitted = true;
    },
  };
  const result = await readers.run(reader, async () => await read());
  return { result, dependencies, uncommitted };
}

/** Dependencies as sorted text, such as `tasks id=1,2`. */
export function describeAll(dependencies: readonly Dependency[]): string[] {
  return dependencies
    .map(({ topic, where = [] }) =>
      [topic, ...where.map(([column, values]) => `${column}=${values}`)].join(" "),
    )
    .sort();
}

export const AWKWARD_TEXTS = [
  "plain",
  "",
  " padded ",
  "007",
  "<b>&\"'</b>",
  "a,b",
  "%",
  "%002c",
  "line\r\nbreak",
  "'); drop table tasks; --",
  "Ünï 😀",
  "x".repeat(500),
];

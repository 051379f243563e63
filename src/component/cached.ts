import { stringify } from "devalue";
import type { Dependency } from "../changes/change.ts";
import { readers } from "../changes/tracking.ts";
import { started } from "../maybe-promise.ts";
import { activeScope, Scope, type Started } from "./scope.ts";

const RESULT = Symbol("result");
const BY_VALUE = Symbol("by value");

/** One run of a cached function. Its callers get its dependencies, also those that it finds later. */
class Run extends Scope {
  result: unknown;
  readonly #callers: Scope[] = [];
  #uncommitted = false;

  join(caller: Scope): void {
    this.#callers.push(caller);
    for (const dependency of this.dependencies ?? []) caller.depend(dependency);
    if (this.#uncommitted) caller.sawUncommitted();
  }

  /** Its callers may be in other renders of the same request. */
  override sawUncommitted(): void {
    if (this.#uncommitted) return;
    this.#uncommitted = true;
    for (const caller of this.#callers) caller.sawUncommitted();
  }

  override depend(dependency: Dependency): void {
    if (this.dependencies?.has(dependency)) return;
    super.depend(dependency);
    for (const caller of this.#callers) caller.depend(dependency);
  }
}

type Branch = Map<unknown, unknown>;

function branch(from: Branch, key: unknown): Branch {
  if (!from.has(key)) from.set(key, new Map());
  return from.get(key) as Branch;
}

/** Plain data is compared by value, and anything else by identity. */
function branchFor(from: Branch, argument: unknown): Branch {
  if (typeof argument !== "object") return branch(from, argument);
  try {
    return branch(branch(from, BY_VALUE), stringify(argument));
  } catch {
    return branch(from, argument);
  }
}

/**
 * Makes `fn` run once per request for the same arguments, and afresh after an action. Every caller
 * subscribes to what it read.
 *
 * @example const projectOf = cached((id: number) => db.query.projects.findFirst({ where: eq(projects.id, id) }));
 */
export function cached<Args extends unknown[], Result>(
  fn: (...args: Args) => Result,
): (...args: Args) => Started<Result> {
  return (...args) => {
    const caller = activeScope();
    if (!caller) return started(fn(...args)) as Started<Result>;
    const slot = args.reduce(branchFor, branch(caller.surroundings.cache, fn));
    const earlier = slot.get(RESULT) as Run | undefined;
    const run = earlier ?? new Run(caller.surroundings, caller.url);
    run.join(caller);
    if (!earlier) {
      run.result = readers.run(run, () => started(fn(...args)));
      slot.set(RESULT, run);
    }
    return run.result as Started<Result>;
  };
}

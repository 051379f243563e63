import type { Dependency } from "../changes/change.ts";
import type { Source } from "../changes/source.ts";
import { type Reader, readers } from "../changes/tracking.ts";
import { noSource, notShareable, outsideRender } from "../errors.ts";
import { started } from "../maybe-promise.ts";
import type { Viewer } from "./types.ts";

/** What all the author's code that runs for one request can see. */
export interface Surroundings {
  readonly viewer: Viewer | undefined;
  readonly source: Source | undefined;
  /** The component being rendered for everyone, in which there is no viewer and no page. */
  readonly sharedBy?: string;
  /** The results of `cached` functions. */
  readonly cache: Map<unknown, unknown>;
  sawUncommitted: boolean;
}

/** Where the author's code is running. It collects what that code reads. */
export class Scope implements Reader {
  dependencies: Set<Dependency> | undefined;

  constructor(
    readonly surroundings: Surroundings,
    readonly url: string,
  ) {}

  depend(dependency: Dependency): void {
    this.dependencies ??= new Set();
    this.dependencies.add(dependency);
  }

  sawUncommitted(): void {
    this.surroundings.sawUncommitted = true;
  }
}

export function activeScope(): Scope | undefined {
  const reader = readers.getStore();
  return reader instanceof Scope ? reader : undefined;
}

function personalScope(name: string): Scope {
  const scope = activeScope();
  if (!scope) throw outsideRender(name);
  if (scope.surroundings.sharedBy) throw notShareable(scope.surroundings.sharedBy, name);
  return scope;
}

/**
 * The viewer of this request, in renders, `authorize` and actions. It is a snapshot: query what can be revoked.
 *
 * @example const mine = task.ownerId === viewer()?.id;
 */
export function viewer(): Viewer | undefined {
  return personalScope("viewer()").surroundings.viewer;
}

/**
 * The URL of the page, in re-renders and actions too.
 *
 * @example const active = pageUrl().pathname === href;
 */
export function pageUrl(): URL {
  return new URL(personalScope("pageUrl()").url);
}

/**
 * Subscribes to a whole table or view, for a read that tracking can't see.
 *
 * @example dependOn(tasks); const rows = db.$client.prepare("select * from tasks").all();
 */
export function dependOn(table: { readonly _: { readonly brand: "Table" | "View" } }): void {
  const scope = activeScope();
  if (!scope) return;
  const { source } = scope.surroundings;
  if (!source) throw noSource("dependOn()");
  for (const dependency of source.dependenciesOn(table)) scope.depend(dependency);
}

/** A lazy thenable, such as a Drizzle builder, comes back as a promise. */
export type Started<T> = T extends PromiseLike<infer Value> ? Promise<Value> : T;

/**
 * Runs `read` without subscribing to what it reads.
 *
 * @example const total = await untracked(() => db.$count(visits));
 */
export function untracked<T>(read: () => T): Started<T> {
  const outer = activeScope();
  const scope = outer && new Scope(outer.surroundings, outer.url);
  return readers.run(scope, () => started(read())) as Started<T>;
}

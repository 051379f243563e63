import type { Cursor, Meta, Values } from "../src/protocol.ts";
import { emitter } from "./emitter.ts";
import type { Shape } from "./shape.ts";

/** One live component in the page. Times are ticks of `clock`, which orders requests against what happened since. */
export interface Instance {
  readonly id: string;
  parent: Instance | undefined;
  readonly children: Set<Instance>;
  shape: Shape;
  token: string;
  /** The token with its newest server state, and its id there, when that is not `token`. */
  state?: [token: string, id: string];
  meta: Meta;
  client: Values;
  /** What pending actions show in place of `client`. */
  optimistic: Values[];
  /** Elements that follow its client state. */
  readonly bound: Set<Element>;

  /** When its parent last gave it props, when its server state or client state last changed, and when it was last patched. */
  propsAt: number;
  stateAt: number;
  clientAt: number;
  patchedAt: number;
  /** How current its HTML is. Unknown for the page's first. */
  cursor?: Cursor;
  /** When it was found to be stale, and the cursor that any render must have reached to make up for that. */
  staleAt: number;
  staleCursor?: Cursor;
  /** Edits from the stream that a list has yet to fetch. */
  deltas: { to: string; sealed: string }[];
  fetching: boolean;
  failures: number;
  /** It is not fetched before this time, from `performance.now()`. */
  restUntil: number;
  /** Called when it is next current, or has failed to be. */
  waiting: (() => void)[];

  /** The end of its queue of actions. */
  queue?: Promise<unknown>;
  /** The stream watches what its token names. */
  watched: boolean;
  /** It must subscribe again after its next render. */
  rejected?: boolean;
}

export const instances = new Map<string, Instance>();

/** The instance whose own HTML each element with a handler or a binding is in. */
export const owners = new WeakMap<Node, Instance>();

let ticks = 0;

export const clock = (): number => ++ticks;

export const isActive = (instance: Instance): boolean => instances.get(instance.id) === instance;

/** The node in the page of a shape, which for a hole is its instance's root. */
export function nodeOf(shape: Shape): ChildNode {
  const instance = shape.hole && instances.get(shape.hole.id);
  return instance ? nodeOf(instance.shape) : shape.node;
}

export const rootOf = (instance: Instance): ChildNode => nodeOf(instance.shape);

/** The token with an instance's newest server state, if it has any. */
export const stateTokenOf = ({ state, meta, token, id }: Instance): Instance["state"] =>
  state ?? (meta.state && [token, id]);

/** Whether a render at `later` is known to have seen all that one at `earlier` did. */
export const covers = (later: Cursor | undefined, earlier: Cursor | undefined): boolean =>
  !!later && later[0] === earlier?.[0] && later[1] >= earlier[1];

/** An instance has joined the page, before its elements are wired. */
export const arrived = emitter<[Instance]>();
/** One that a script took out is back, as it was then. */
export const returned = emitter<[Instance]>();
export const left = emitter<[Instance]>();
/** An element is new, or was in a patch. */
export const sighted = emitter<[Element]>();
/** An instance may need fetching or subscribing. */
export const unsettled = emitter<[Instance]>();
/** Either kind of an instance's state has changed. */
export const stateChanged = emitter<[Instance]>();
/** Around each batch of patches. */
export const patching = emitter<[starting: boolean]>();

/** With a cursor, a render that has reached it will do. With none, only one that starts after now. */
export function markStale(instance: Instance, cursor?: Cursor): void {
  if (covers(instance.cursor, cursor)) return;
  instance.staleCursor = instance.staleAt && !instance.staleCursor ? undefined : cursor;
  instance.staleAt = clock();
  unsettled.emit(instance);
}

/** Lets whatever waits for the instance go on. */
export function release(instance: Instance): void {
  for (const resolve of instance.waiting.splice(0)) resolve();
}

/** Has the instance subscribe again. */
export function unwatch(instance: Instance): void {
  instance.watched = false;
  unsettled.emit(instance);
}

import { activeScope } from "../component/scope.ts";
import { outsideRender } from "../errors.ts";
import type { Visited } from "./frame.ts";
import { hash } from "./ids.ts";
import { RenderScope } from "./instance.ts";

/** The component whose function is running, until its first `await`. */
export const running: { vnode: Visited | undefined } = { vnode: undefined };

/**
 * A component's name, and the keys and ids of all that is around it. Counted by order alone, the id of an
 * open menu would pass to another row when one is inserted above it, and the patch would take the menu along.
 */
function callerOf(vnode: Visited): string {
  let caller = (vnode.type as () => unknown).name;
  for (let above: Visited | undefined = vnode; above; above = above.__) {
    const label = above.key ?? (typeof above.type === "string" ? above.props.id : undefined);
    if (label != null) caller += `\0${String(label)}`;
  }
  return caller;
}

/** Counts for each caller, so that what one component renders doesn't shift another's ids. */
export function nextSeed(scope: RenderScope, vnode: Visited | undefined): string {
  const caller = vnode ? callerOf(vnode) : "";
  scope.uids ??= new Map();
  const count = scope.uids.get(caller) ?? 0;
  scope.uids.set(caller, count + 1);
  return hash(`${scope.seed ?? scope.instance?.path}${caller}:${count}`);
}

/**
 * An id for an element: distinct for each call, and the same on every render.
 *
 * @example const id = uid(); return <><label for={id}>Name</label><input id={id} /></>;
 */
export function uid(): string {
  const scope = activeScope();
  if (!(scope instanceof RenderScope)) throw outsideRender("uid()");
  return `u${nextSeed(scope, running.vnode)}`;
}

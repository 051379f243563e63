import { type Cursor, type Edit, type Fragment, KEEP, sameJson } from "../src/protocol.ts";
import { adopt, drop, wireShape } from "./adopt.ts";
import { typingIn } from "./controls.ts";
import type { Holdings } from "./holdings.ts";
import {
  clock,
  covers,
  type Instance,
  instances,
  markStale,
  nodeOf,
  patching,
  release,
  rootOf,
  stateChanged,
  stateTokenOf,
  unsettled,
  unwatch,
} from "./instances.ts";
import { isSame, morph } from "./morph.ts";
import { clearToast, fire, reportErrors } from "./notify.ts";
import { type Hole, inheritMarkers, parseShape, type Shape, walk } from "./shape.ts";
import { acceptState } from "./state.ts";
import { backoff, isOutdated } from "./status.ts";

// Decides, for each render that arrives, whether it is still the newest word on its instance. One that is
// not is dropped, and the instance is fetched again if it needs to be, so the order of replies never matters.

/** A render that throws may do so for a moment only. */
const MOST_FAILURES = 5;

/** Where some fragments came from. A push from the stream has no request. */
export interface Delivery {
  cursor: Cursor;
  holdings?: Holdings;
  /** It answers an action, so the state in it is the newest. */
  acted?: boolean;
}

let inPatch = false;

export const isPatching = (): boolean => inPatch;

export function applyFragments(fragments: Fragment[], delivery: Delivery): void {
  if (isOutdated()) return;
  const focused = document.activeElement as HTMLElement | null;
  const appeared: HTMLElement[] = [];
  inPatch = true;
  patching.emit(true);
  try {
    for (const fragment of fragments) {
      const instance = instances.get(fragment.id);
      if (instance) applyFragment(instance, fragment, { ...delivery, appeared });
    }
  } finally {
    inPatch = false;
    patching.emit(false);
  }
  // A browser with no `moveBefore` blurs what is moved.
  if (focused?.isConnected && document.activeElement === document.body)
    focused.focus?.({ preventScroll: true });
  // Browsers heed `autofocus` once a page. It must not take the caret from someone who is typing.
  if (!typingIn()) appeared[0]?.focus();
}

interface Patch extends Delivery {
  /** New elements that ask for focus. */
  appeared: HTMLElement[];
}

const sentAt = ({ holdings }: Delivery): number => holdings?.at ?? Number.POSITIVE_INFINITY;

const inputsChanged = (instance: Instance, since: number): boolean =>
  Math.max(instance.propsAt, instance.stateAt, instance.clientAt) > since;

/** The page shows a render that this one can't be shown to be as new as. */
function isOvertaken(instance: Instance, patch: Patch): boolean {
  if (covers(patch.cursor, instance.cursor)) return false;
  return patch.holdings ? instance.patchedAt > patch.holdings.at : instance.cursor?.[0] === patch.cursor[0];
}

function applyFragment(instance: Instance, { html, edits, token, failure }: Fragment, patch: Patch): void {
  const at = sentAt(patch);
  const hole =
    html === undefined ? undefined : (parseShape(html, rootOf(instance).parentElement).hole as Hole);
  const superseded =
    inputsChanged(instance, at) || (edits ? instance.patchedAt > at : isOvertaken(instance, patch));
  const ownsState = patch.acted && instance.stateAt < at;
  if (hole && !superseded) {
    patchInstance(instance, hole, patch, edits);
  } else {
    const newest = hole?.token ?? token;
    if (ownsState && newest) instance.state = [newest, instance.id];
    if (edits) {
      // The list has missed these edits, and the server works them out afresh for a new subscription.
      unwatch(instance);
      instance.deltas = [];
    }
    if (superseded && patch.acted) markStale(instance);
    if (!superseded) keepHtml(instance, token as string, failure, patch);
  }
  if (!ownsState) return;
  instance.stateAt = clock();
  stateChanged.emit(instance);
}

/** For a fragment with no HTML: the render threw, or the instance outlives its row. */
function keepHtml(instance: Instance, token: string, failure: string | undefined, patch: Patch): void {
  instance.token = token;
  if (failure === undefined) instance.failures = 0;
  else if (!instance.failures++) reportErrors(rootOf(instance), "render", [{ message: failure }]);
  if (failure !== undefined && instance.failures <= MOST_FAILURES) {
    instance.restUntil = performance.now() + backoff(instance.failures + 1);
    instance.deltas = [];
    markStale(instance);
  } else {
    satisfy(instance, patch);
  }
  release(instance);
}

/** The instance is no longer stale if this render was asked for after it became so, or has reached its cursor. */
function satisfy(instance: Instance, patch: Patch): void {
  const asked = patch.holdings && instance.staleAt < patch.holdings.at;
  if (asked || covers(patch.cursor, instance.staleCursor)) instance.staleAt = 0;
}

function patchInstance(instance: Instance, hole: Hole, patch: Patch, edits?: Edit[]): void {
  const previous = instance.shape;
  const next = hole.inner as Shape;
  hole.inner = undefined;
  const { same, ...meta } = hole.meta;
  // A shared render that was pushed has no token, and leaves all but the HTML as it is.
  if (hole.token) {
    const unsent = instance.deltas.splice(
      edits ? (patch.holdings?.held.get(instance)?.deltas?.length ?? 0) : 0,
    );
    instance.deltas = edits ? unsent : [];
    const stillWatched =
      same && !instance.rejected && instance.patchedAt < sentAt(patch) && (edits || !unsent.length);
    instance.watched &&= !!stillWatched;
    instance.rejected = false;
    instance.token = hole.token;
    instance.state = undefined;
    // An instance that was refused is told its first values only once it is admitted.
    if (!instance.meta.client) instance.client = meta.client ?? {};
    instance.meta = meta;
    acceptState(instance, patch.holdings?.held.get(instance)?.client, sentAt(patch));
  }
  if (edits) {
    next.children = edited(previous.children, next.children, edits);
  } else {
    instance.cursor = patch.cursor;
    satisfy(instance, patch);
  }
  instance.patchedAt = clock();
  if (instance.failures) clearToast("render");
  instance.failures = 0;
  instance.restUntil = 0;

  const changed = !isSame(previous, next);
  if (changed) fire(rootOf(instance), "live:before-patch");
  if (!next.node.isConnected) inheritMarkers(next.node, rootOf(instance), instance.id);
  const before = new Set<Node>();
  walk(previous, (shape) => "autofocus" in shape.attributes && before.add(shape.node));
  morph(
    previous,
    next,
    {
      nodeOf,
      placed: (shape) => placeChild(instance, shape.hole as Hole, patch),
      dropped(shape) {
        const child = instances.get((shape.hole as Hole).id);
        if (child) drop(child);
      },
    },
    sentAt(patch),
  );
  instance.shape = next;
  walk(next, (shape) => {
    if (!shape.hole) wireShape(shape, instance);
    if ("autofocus" in shape.attributes && !before.has(shape.node))
      patch.appeared.push(shape.node as HTMLElement);
  });
  if (changed) fire(rootOf(instance), "live:patched");
  if (!instance.staleAt || !patch.holdings || instance.staleAt > patch.holdings.at) release(instance);
  unsettled.emit(instance);
}

function placeChild(parent: Instance, hole: Hole, patch: Patch): void {
  // A row that a list's edits left alone.
  if (!hole.inner) return;
  const child = instances.get(hole.id);
  if (!child) {
    adopt(hole, parent, patch.cursor);
    return;
  }
  const at = sentAt(patch);
  if (hole.token === KEEP) {
    hole.inner = undefined;
    if (child.propsAt > at) markStale(parent);
    return;
  }
  const told = patch.holdings?.has(child);
  const { state, client, lazy } = hole.meta;
  // The server knew nothing of this child, so it rendered its first state or its placeholder.
  const renderedAsNew =
    !told &&
    (state ||
      child.state ||
      child.meta.state ||
      lazy ||
      (client && !child.meta.share && !sameJson(client, child.client)));
  if (renderedAsNew || inputsChanged(child, at) || isOvertaken(child, patch)) {
    // Its HTML would roll the child back, but its props are the newest: render again with both.
    hole.inner = undefined;
    child.state = stateTokenOf(child);
    child.token = hole.token as string;
    child.rejected = true;
    markStale(child);
  } else {
    patchInstance(child, hole, patch);
  }
  child.propsAt = clock();
}

/** A list's rows after `edits`, which take new rows from `added`. */
function edited(rows: Shape[], added: Shape[], edits: Edit[]): Shape[] {
  const idOf = (shape: Shape): string | undefined => shape.hole?.id;
  const next = [...rows];
  const indexOf = (id: string | null): number => next.findIndex((row) => idOf(row) === id);
  for (const [id, before] of edits) {
    const from = indexOf(id);
    const [moved] = from < 0 ? [] : next.splice(from, 1);
    const row = added.find((candidate) => idOf(candidate) === id) ?? moved;
    if (before === undefined || !row) continue;
    const to = indexOf(before);
    next.splice(to < 0 ? next.length : to, 0, row);
  }
  return next;
}

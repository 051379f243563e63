import { BINDINGS_ATTRIBUTE, HANDLERS_ATTRIBUTE, KEEP, SCRIPT_ATTRIBUTE } from "../src/protocol.ts";
import {
  arrived,
  clock,
  type Instance,
  instances,
  left,
  markStale,
  owners,
  release,
  returned,
  sighted,
  unsettled,
} from "./instances.ts";
import { type Hole, type Shape, walk } from "./shape.ts";

/** Each departure may hold a whole page's nodes. Turbo's cache has ten pages. */
const MOST_DEPARTURES = 30;

/** Instances that a script took out. Turbo and htmx put copies of them back on Back. */
export const departed = new Map<string, Instance>();

const departures = [new Set<string>()];

/** Ends one departure, and forgets the instances of the oldest. */
export function forgetOldDepartures(): void {
  departures.unshift(new Set());
  for (const id of departures.splice(MOST_DEPARTURES)[0] ?? [])
    if (!departures.some((later) => later.has(id))) departed.delete(id);
}

/** An element with none of these needs nothing from the client. */
export const WIRED_ATTRIBUTES = [HANDLERS_ATTRIBUTE, BINDINGS_ATTRIBUTE, SCRIPT_ATTRIBUTE];

export function wireShape({ node, attributes }: Shape, instance: Instance): void {
  if (!WIRED_ATTRIBUTES.some((name) => name in attributes) && !owners.has(node)) return;
  owners.set(node, instance);
  sighted.emit(node as Element);
}

function register(instance: Instance, parent: Instance | undefined): void {
  instance.parent = parent;
  instance.watched = false;
  parent?.children.add(instance);
  instances.set(instance.id, instance);
  departed.delete(instance.id);
}

/** Makes an instance of HTML that is new to the page, and of those inside it. */
export function adopt(hole: Hole, parent?: Instance, cursor?: Instance["cursor"]): void {
  const { id, meta, inner } = hole;
  hole.inner = undefined;
  const earlier = cursor ? undefined : departed.get(id);
  const token = earlier?.token ?? hole.token;
  if (!token || token === KEEP || !inner) {
    if (parent) markStale(parent);
    else
      console.warn(
        "hono-live: an element was cut from its page without its token. Select a parent that has an id.",
      );
    return;
  }
  const instance: Instance = {
    id,
    parent,
    token,
    cursor,
    children: new Set(),
    shape: inner,
    state: earlier?.state,
    meta: earlier?.meta ?? meta,
    client: earlier?.client ?? meta.client ?? {},
    optimistic: [],
    bound: new Set(),
    propsAt: clock(),
    stateAt: 0,
    clientAt: 0,
    patchedAt: clock(),
    staleAt: 0,
    deltas: [],
    fetching: false,
    failures: 0,
    restUntil: 0,
    waiting: [],
    watched: false,
  };
  register(instance, parent);
  if (!earlier) arrived.emit(instance);
  walk(inner, (shape) => (shape.hole ? adopt(shape.hole, instance, cursor) : wireShape(shape, instance)));
  // The copy may be older than the token.
  if (earlier || meta.lazy) markStale(instance);
  if (earlier) returned.emit(instance);
  unsettled.emit(instance);
}

function departedRoot(shape: Shape): Node {
  const inner = shape.hole && departed.get(shape.hole.id);
  return inner ? departedRoot(inner.shape) : shape.node;
}

/** Takes an instance back if `root` is its old one or an exact copy, where the server's HTML is known from scripts'. */
export function revive(instance: Instance, root: Node, parent?: Instance): boolean {
  const oldRoot = departedRoot(instance.shape);
  if (!oldRoot.isEqualNode(root)) return false;
  const twins = new Map<Node, Node>();
  const [old, copy] = [document.createNodeIterator(oldRoot), document.createNodeIterator(root)];
  for (let node = old.nextNode(); node; node = old.nextNode()) twins.set(node, copy.nextNode() as Node);
  const takeBack = (returning: Instance, above?: Instance): void => {
    register(returning, above);
    walk(returning.shape, (shape) => {
      shape.node = (twins.get(shape.node) ?? shape.node) as ChildNode;
      const child = shape.hole && departed.get(shape.hole.id);
      if (child) takeBack(child, returning);
      else if (!shape.hole) wireShape(shape, returning);
    });
    returned.emit(returning);
    unsettled.emit(returning);
  };
  takeBack(instance, parent);
  return true;
}

export function drop(instance: Instance, remember = false): void {
  if (instances.get(instance.id) !== instance) return;
  for (const child of instance.children) drop(child, remember);
  instances.delete(instance.id);
  instance.parent?.children.delete(instance);
  release(instance);
  left.emit(instance);
  if (!remember) return;
  departed.set(instance.id, instance);
  departures[0]?.add(instance.id);
}

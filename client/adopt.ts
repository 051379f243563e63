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
  sighted,
  unsettled,
} from "./instances.ts";
import { type Hole, type Shape, walk } from "./shape.ts";

const MOST_DEPARTED = 20_000;

/** Instances that a script took out. Turbo and htmx put copies of them back on Back. */
export const departed = new Map<string, Instance>();

export function wireShape({ node, attributes }: Shape, instance: Instance): void {
  const active =
    HANDLERS_ATTRIBUTE in attributes || BINDINGS_ATTRIBUTE in attributes || SCRIPT_ATTRIBUTE in attributes;
  if (!active && !owners.has(node)) return;
  owners.set(node, instance);
  sighted.emit(node as Element);
}

export function register(instance: Instance, parent: Instance | undefined): void {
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
  unsettled.emit(instance);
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
  if (departed.size > MOST_DEPARTED) departed.delete(departed.keys().next().value as string);
}

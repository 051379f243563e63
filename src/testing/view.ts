import type { BoundFunctions, queries } from "@testing-library/dom";
import {
  BINDINGS_ATTRIBUTE,
  COMMENT_PREFIX,
  HANDLERS_ATTRIBUTE,
  INSTANCE_ATTRIBUTE,
  LIVE_FIELD,
} from "../protocol.ts";
import type { Peers } from "./peers.ts";

/** Testing Library's `getBy…`, `queryBy…` and `findBy…` queries. */
export type Queries = BoundFunctions<typeof queries>;

/** `container` is asked at each query, because a page's body changes when it navigates. */
export function queriesOf({ library }: Peers, container: () => HTMLElement): Queries {
  const unbound = library.queries as unknown as Record<string, (...args: unknown[]) => unknown>;
  const bound = Object.entries(unbound).map(([name, query]) => [
    name,
    (...args: unknown[]) => query(container(), ...args),
  ]);
  return Object.fromEntries(bound);
}

function tidy(parent: Element): void {
  for (const name of [INSTANCE_ATTRIBUTE, HANDLERS_ATTRIBUTE, BINDINGS_ATTRIBUTE])
    parent.removeAttribute(name);
  for (const node of [...parent.childNodes]) {
    const isMarker = node.nodeType === 8 && node.nodeValue?.startsWith(COMMENT_PREFIX);
    const isToken = node.nodeName === "INPUT" && (node as HTMLInputElement).name === LIVE_FIELD;
    if (isMarker || isToken) node.remove();
    else if (node.nodeType === 1) tidy(node as Element);
  }
}

/** A copy without tokens and instance ids, which differ on every render. */
export function withoutMarkers(element: Element): Element {
  const copy = element.cloneNode(true) as Element;
  tidy(copy);
  return copy;
}

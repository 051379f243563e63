import { badArgument } from "../errors.ts";
import type { Binding } from "../protocol.ts";
import { type Handler, isAction, milliseconds, specOf } from "./action.ts";
import type { ClientStateOf, Component } from "./types.ts";

export const SPREAD_PREFIX = "live:";

/** Props to spread on an element. Each has a name of its own, so several can share one. */
export type Spread = { readonly [name: `live:${string}`]: unknown };

/** The value of a spread's prop. It is plain data, so that it can be passed through a live component. */
export type Directive =
  | { readonly owner: Component; readonly binding: Binding }
  | { readonly event: string; readonly handler?: Handler; readonly every?: number };

type Key<C> = keyof ClientStateOf<C> & string;

function follow(owner: Component, binding: Binding): Spread {
  const { kind, key, name = "", value } = binding;
  return { [`live:${kind}:${owner.name}:${key}:${name}:${JSON.stringify(value)}`]: { owner, binding } };
}

/**
 * Ties an input, textarea or select to client state, both ways.
 *
 * @example <input type="search" {...bind(Search, "q", { debounce: 200 })} />
 */
export function bind<C extends Component>(
  owner: C,
  key: Key<C>,
  options: { debounce?: number } = {},
): Spread {
  const debounce = options.debounce === undefined ? undefined : milliseconds("bind()", options.debounce);
  return follow(owner, { kind: "control", key, debounce });
}

/**
 * Hides the element unless the state equals `value`, or is truthy when none is given.
 *
 * @example <section {...showWhen(Tabs, "tab", "files")}>…</section>
 */
export function showWhen<C extends Component, K extends Key<C>>(
  owner: C,
  key: K,
  value?: ClientStateOf<C>[K],
): Spread {
  return follow(owner, { kind: "show", key, value });
}

/**
 * Adds classes while the state equals `value`, or is truthy when none is given.
 *
 * @example <li {...classWhen(Card, "selected", "ring-2")}>…</li>
 */
export function classWhen<C extends Component, K extends Key<C>>(
  owner: C,
  key: K,
  className: string,
  value?: ClientStateOf<C>[K],
): Spread {
  return follow(owner, { kind: "class", key, name: className, value });
}

/**
 * Sets an attribute while the state equals `value`, or is truthy when none is given. An `aria-`
 * attribute is always there, as "true" or "false".
 *
 * @example <button type="button" {...attrWhen(Menu, "open", "aria-expanded")}>Menu</button>
 */
export function attrWhen<C extends Component, K extends Key<C>>(
  owner: C,
  key: K,
  attribute: string,
  value?: ClientStateOf<C>[K],
): Spread {
  if (!/^[a-z][\w:.-]*$/i.test(attribute)) throw badArgument("attrWhen()", "the name of an attribute");
  return follow(owner, { kind: "attribute", key, name: attribute, value });
}

/**
 * Makes the state the element's text.
 *
 * @example <output {...textOf(Volume, "level")} />
 */
export function textOf<C extends Component>(owner: C, key: Key<C>): Spread {
  return follow(owner, { kind: "text", key });
}

/** Tells handlers apart, so that two for one event don't share a prop name. It is the same on every render. */
function labelOf(call: string, handler: Handler): string {
  if (!isAction(handler)) throw badArgument(call, "an action, toggle or assign");
  const { owner, action, options } = specOf(handler);
  const listed = Object.values((owner as { actions?: Record<string, Handler> }).actions ?? {});
  const index = listed.findIndex((candidate) => specOf(candidate).action === action);
  return `${owner.name}:${index}:${JSON.stringify(options)}`;
}

/**
 * Runs `handler`, or re-renders, at an interval while the element is in a visible page.
 *
 * @example <time {...every(1000)}>{new Date().toLocaleTimeString()}</time>
 */
export function every(ms: number, handler?: Handler): Spread {
  if (!milliseconds("every()", ms)) throw badArgument("every()", "an interval above zero");
  const name = `live:every:${ms}:${handler ? labelOf("every()", handler) : ""}` as const;
  return { [name]: { event: "every", handler, every: ms } };
}

/**
 * Runs `handler` for any DOM event, by its exact name, or for "visible": the element scrolling into view.
 *
 * @example <li {...on("visible", Feed.actions.more)}>Loading…</li>
 */
export function on(event: string, handler: Handler): Spread {
  if (!event || typeof event !== "string") throw badArgument("on()", "the name of an event");
  return { [`live:on:${event}:${labelOf("on()", handler)}`]: { event, handler } };
}

import { parse, stringify } from "devalue";
import { h, isValidElement, type VNode } from "preact";
import { createHandler, type HandlerSpec, isAction, specOf } from "../component/action.ts";
import type { Registry } from "../component/registry.ts";
import type { Component } from "../component/types.ts";
import { LiveError, outdated, unsealable } from "../errors.ts";
import type { HandlerOptions, Values } from "../protocol.ts";

/** Stands for JSX that was passed to a live component. The renderer puts the slot's HTML in its place. */
export const Slot = Object.assign((_props: { slot: number; of: unknown }): null => null, { opaque: true });

/** Where a handler runs: its owner's name, its action's name if it has one, and the instance. */
export interface Address {
  readonly owner: string;
  readonly action?: string;
  readonly target: string;
}

/** What sealing needs from the render that wrote the values. Without one, JSX and handlers are refused. */
export interface Writer {
  address(spec: HandlerSpec): Address;
  /** Returns the slot's index. */
  slot(jsx: VNode): number;
}

function isFlat(values: Values): boolean {
  for (const key in values) {
    const value = values[key];
    const type = typeof value;
    if (
      type === "number"
        ? !Number.isFinite(value) || Object.is(value, -0)
        : type !== "string" && type !== "boolean" && value !== null
    ) {
      return false;
    }
  }
  return true;
}

/** Flat values, which most props are, go as JSON; it is several times as fast as devalue. */
export const sealedFlat = (text: string): boolean => text[0] !== "[";

/** Props, state or a payload as text for a token. `what` names them in an error, as in "prop". */
export function sealValue(
  values: Values,
  registry: Registry,
  usedBy: string,
  what: string,
  writer?: Writer,
): string {
  if (isFlat(values)) {
    const json = JSON.stringify(values);
    return json === "{}" ? "" : json;
  }
  try {
    return stringify(values, {
      Slot: (value) => writer && isValidElement(value) && [writer.slot(value)],
      Handler(value) {
        if (!isAction(value)) return false;
        const spec = specOf(value);
        return writer && [writer.address(spec), JSON.stringify(spec.options)];
      },
      Component: (value) => typeof value === "function" && registry.listed(value as Component)?.name,
    });
  } catch (error) {
    if (error instanceof LiveError || (error as Error).name !== "DevalueError") throw error;
    const { path = "" } = error as { path?: string };
    throw unsealable(usedBy, `${what} "${path.replace(/^\./, "")}"`, error as Error);
  }
}

/** `slots` is whatever the renderer will look a slot's index up in. */
export function unsealValue(text: string | undefined, registry: Registry, slots?: unknown): Values {
  if (!text) return {};
  if (sealedFlat(text)) return JSON.parse(text);
  return parse(text, {
    Slot: ([slot]: [number]) => h(Slot, { slot, of: slots }),
    Component(name: string) {
      const definition = registry.named(name);
      if (!definition) throw outdated();
      return definition.component;
    },
    Handler([{ owner, action, target }, options]: [Address, string]) {
      const definition = registry.named(owner);
      const declared = action === undefined ? undefined : definition?.actions.get(action);
      // A deploy that kept its `version` may have dropped the action.
      if (!definition || (action !== undefined && !declared)) return undefined;
      return createHandler({
        owner: definition.component,
        action: declared?.action,
        schema: declared?.schema,
        options: JSON.parse(options) as HandlerOptions,
        target,
      });
    },
  });
}

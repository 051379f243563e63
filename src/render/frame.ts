import type { VNode } from "preact";
import type { MaybePromise } from "../maybe-promise.ts";
import type { Values } from "../protocol.ts";
import type { RenderScope } from "./instance.ts";
import type { Hole, Place, Template } from "./template.ts";

/** A vnode while preact-render-to-string is at it: `__` is its parent. */
export interface Visited extends Omit<VNode, "props"> {
  props: Values;
  __: Visited;
}

/** A hole, or HTML that is to take a hole's place: a slot's or an async component's. */
export type Pending = MaybePromise<Hole | { readonly inline: Template }>;

/** What the JSX that a frame renders takes from the JSX around it. */
export interface Setting {
  readonly place: Place;
  /** It is passed to a live component under this name, so it will be shown by another instance. */
  readonly slot?: string;
  /** The `key` of the async component that it came from. */
  readonly key?: unknown;
  /** It is in the form that is being replayed. */
  readonly replayed?: boolean;
}

/** What one call of preact-render-to-string finds besides HTML. */
export class Frame {
  pending: Pending[] | undefined;
  offers: string[] | undefined;
  css: string[] | undefined;
  roots = 0;
  personal = false;
  interval: number | undefined;
  /** A component with `css` or `script` has been seen, so elements must look for one above them. */
  decorated = false;
  /** The value of the latest `select`, and the latest form if it is being replayed. */
  select: unknown;
  replayedForm: Visited | undefined;
  /** The last live child, which the next one is most likely a sibling of. */
  memo: unknown;

  constructor(
    readonly scope: RenderScope,
    readonly root: Visited,
    readonly setting: Setting,
    /** Preact's context at its root. */
    readonly context: object,
  ) {}

  offer(name: string): void {
    if (!this.offers) this.offers = [name];
    else if (!this.offers.includes(name)) this.offers.push(name);
  }

  /** How an element's attribute names an instance: not at all, when it is the one that shows the element. */
  reference(id: string): string {
    if (!this.setting.slot && id === this.scope.instance?.id) return "";
    this.personal = true;
    return id;
  }
}

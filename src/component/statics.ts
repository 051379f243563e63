import type { ComponentChildren } from "preact";
import type { ZodType } from "zod";
import type { Operation } from "../changes/change.ts";
import type { StreamName } from "../changes/named-stream.ts";
import type { Handler } from "./action.ts";
import type { Asset, Stylesheet } from "./assets.ts";
import type { Component, PropsOf, ResolvedProps } from "./types.ts";

/** Statics that only a live component may have. */
export const LIVE_STATICS = [
  "subscribesTo",
  "actions",
  "authorize",
  "clientState",
  "state",
  "persist",
  "broadcasts",
  "shared",
  "placeholder",
  "errorFallback",
  "onConnect",
  "onDisconnect",
] as const;

export const KNOWN_STATICS: readonly string[] = [
  ...LIVE_STATICS,
  "propsSchema",
  "css",
  "script",
  "displayName",
];

/** Statics that any component may have. */
export interface PlainStatics {
  propsSchema?: ZodType;
  css?: Stylesheet;
  script?: Asset<"js">;
  displayName?: string;
}

export interface Broadcast<Props> {
  stream: StreamName | ((props: Props) => StreamName | null | undefined);
  receive?: Handler;
}

export interface Statics<Props> extends PlainStatics {
  subscribesTo?: Record<string, object>;
  actions?: Record<string, Handler>;
  authorize?: (props: Props, context: { action: string | undefined }) => boolean | PromiseLike<boolean>;
  clientState?: Record<string, ZodType>;
  state?: object;
  persist?: boolean;
  broadcasts?: Broadcast<Props> | readonly Broadcast<Props>[];
  shared?: boolean;
  placeholder?: ComponentChildren;
  errorFallback?: ComponentChildren;
  onConnect?: (props: Props) => unknown;
  onDisconnect?: (props: Props) => unknown;
}

interface TableOf<Row> {
  $inferSelect: Row;
}

// `only` is checked at start-up: a static's array of strings is never inferred as literals.
type Subscription<Row> =
  TableOf<Row> | { table: TableOf<Row>; only?: readonly (Operation | (string & {}))[] };

type CheckedRows<C, Rows> = {
  [Prop in keyof Rows]: Prop extends keyof PropsOf<C>
    ? Subscription<PropsOf<C>[Prop]>
    : { error: "subscribesTo names a prop that the component does not have" };
};

/** What `createLive` asks of a component: statics that exist, and that fit its props. */
export type Checked<C> = Component &
  Statics<ResolvedProps<C>> & {
    [Name in keyof C]: Name extends "subscribesTo"
      ? CheckedRows<C, C[Name]>
      : Name extends keyof Statics<never>
        ? unknown
        : { error: "this is not a static of live components" };
  };

import type { Context } from "hono";
import type { ComponentChildren, VNode } from "preact";
import type { ZodType } from "zod";
import type { Feed } from "../changes/feed.ts";
import type { RowKey, Source } from "../changes/source.ts";
import type { Registry } from "../component/registry.ts";
import type { Recent } from "../recent.ts";
import type { SharedRender } from "./shared.ts";
import type { TokenSettings } from "./tokens.ts";

/** A render or an action, as `around` is told of it. */
export interface Work {
  kind: "render" | "action";
  component: string;
  action?: string;
}

/** Where an error came from. "background" is the source, the bus or a stream. */
export interface ErrorOrigin {
  kind: Work["kind"] | "connect" | "disconnect" | "background";
  component?: string;
  action?: string;
}

/** What every render of one app has in common. */
export interface Renderer extends TokenSettings {
  readonly registry: Registry;
  readonly source: Source | undefined;
  readonly feed: Feed;
  readonly development: boolean;
  readonly mostInstances: number;
  readonly wrap?: (jsx: VNode, c?: Context) => ComponentChildren;
  readonly around?: (work: Work, next: () => Promise<void>) => unknown;
  /** Reads a value as a browser or a URL spells it. */
  readonly decodeValue: (schema: ZodType, texts: readonly string[]) => unknown;
  readonly sharedRenders: Recent<SharedRender>;
  /** The keys of lists that were rendered lately, by digest. */
  readonly listKeys: Recent<readonly RowKey[]>;
  /** Runs `work` in no request's async context. */
  outside<T>(work: () => T): T;
  /** Has `close` wait for `work`. */
  finishing(work: Promise<unknown>): void;
  report(error: unknown, origin: ErrorOrigin): void;
  /** Says something once, in development. */
  warn(message: string): void;
}

/** Runs `work` inside the app's `around`, which can neither skip it nor hide its failure. */
export async function traced<T>(renderer: Renderer, info: Work, work: () => T | Promise<T>): Promise<T> {
  let result: Promise<T> | undefined;
  const start = (): Promise<T> => {
    result ??= (async () => work())();
    result.catch(() => {});
    return result;
  };
  await renderer.around?.(info, async () => void (await start()));
  return start();
}

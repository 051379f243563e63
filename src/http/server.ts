import type { Context } from "hono";
import { isViewerId, type Viewer } from "../component/types.ts";
import { badOption } from "../errors.ts";
import { andThen, type MaybePromise, started } from "../maybe-promise.ts";
import { REPLY_HEADER } from "../protocol.ts";
import type { Renderer } from "../render/renderer.ts";
import type { Gate } from "./gate.ts";
import type { ActionRate, Limits } from "./limits.ts";
import type { Repeats } from "./repeats.ts";
import { checkSession } from "./slips.ts";
import type { Hub } from "./stream/hub.ts";
import type { Relay } from "./stream/relay.ts";

/** The parts that the routes work with. */
export interface Server {
  readonly renderer: Renderer;
  readonly limits: Limits;
  readonly origins: readonly string[];
  readonly hub: Hub;
  readonly relay: Relay;
  readonly rate: ActionRate;
  readonly repeats: Repeats;
  readonly gate: Gate;
  /** The app's `viewer` option. */
  readonly findViewer: ((c: Context) => unknown) | undefined;
  /** Actions that `close` waits for. */
  readonly running: Set<Promise<unknown>>;
  closing: boolean;
}

export function viewerOf(server: Server, c: Context): MaybePromise<Viewer | undefined> {
  const found = started(server.findViewer?.(c) as Viewer | null | undefined);
  return andThen(found, (viewer) => checkedViewer(server, c, viewer));
}

function checkedViewer(server: Server, c: Context, viewer: Viewer | null | undefined): Viewer | undefined {
  if (server.renderer.development) checkSession(server.renderer, c, Boolean(viewer));
  if (!viewer) return undefined;
  // Without an id, every viewer's tokens would work for every other.
  if (!isViewerId(viewer.id)) {
    throw badOption(
      "What createLive({ viewer }) returns",
      "an object with a string or number `id`, or nothing",
    );
  }
  return viewer;
}

export const REPLY_HEADERS = { "cache-control": "no-store", [REPLY_HEADER]: "1" };

export function jsonReply(c: Context, body: unknown, status = 200): Response {
  return c.body(JSON.stringify(body), status as 200, {
    ...REPLY_HEADERS,
    "content-type": "application/json",
  });
}

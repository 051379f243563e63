import type { Context } from "hono";
import { exactMount, noMiddleware, pathTaken } from "../errors.ts";
import type { Replay } from "../render/pass.ts";
import type { Server } from "./server.ts";

/** Where the middleware serves, for one request. */
export interface Mount {
  readonly path: string;
  readonly app?: { fetch(request: Request, env?: never): Response | Promise<Response> };
}

/** What the middleware notes about a request on its way to a route. */
export interface Arrival {
  readonly server: Server;
  readonly path: string;
  /** What the middleware was mounted on, such as `/admin/*`. */
  readonly pattern: string;
  /** What earlier middleware had set on the context. */
  readonly variables: object;
  /** The feed's position before the route read anything. */
  readonly position: number;
  readonly replay: Replay | undefined;
}

export const arrivals = new WeakMap<Context, Arrival[]>();

export const replays = new WeakMap<Request, Replay>();

/** A page whose requests could never reach its own middleware would stay offline, or reload for ever. */
export function checkMount(component: string, arrival: Arrival | undefined, all: readonly Arrival[]): void {
  if (!arrival) throw noMiddleware(component);
  const serving = all.find(({ path, pattern }) => path === arrival.path && pattern.endsWith("*"));
  if (!serving) throw exactMount(arrival.pattern);
  if (serving.server !== arrival.server) throw pathTaken(arrival.path);
}

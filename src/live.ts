import { AsyncResource } from "node:async_hooks";
import type { Context, MiddlewareHandler } from "hono";
import { raw } from "hono/html";
import type { HtmlEscapedString } from "hono/utils/html";
import type { ContentfulStatusCode } from "hono/utils/http-status";
import type { ComponentChildren } from "preact";
import { Feed } from "./changes/feed.ts";
import { type StreamName, streamTopic } from "./changes/named-stream.ts";
import { readers } from "./changes/tracking.ts";
import { Registry } from "./component/registry.ts";
import { isViewerId, type ViewerId } from "./component/types.ts";
import { badArgument } from "./errors.ts";
import { decodeValue } from "./http/decode/index.ts";
import { Gate } from "./http/gate.ts";
import { ActionRate, withDefaults } from "./http/limits.ts";
import { type MiddlewareOptions, middleware } from "./http/middleware.ts";
import { parseOrigins } from "./http/origin.ts";
import { pageResponse, renderRoute } from "./http/page.ts";
import { Repeats } from "./http/repeats.ts";
import type { Server } from "./http/server.ts";
import { shutDown } from "./http/shutdown.ts";
import { Hub } from "./http/stream/hub.ts";
import { Relay } from "./http/stream/relay.ts";
import { checkOptions, type LiveOptions, secretsOf } from "./options.ts";
import { Recent } from "./recent.ts";
import type { Renderer } from "./render/renderer.ts";
import { reporter, warner } from "./render/report.ts";
import { Sealer } from "./render/sealer.ts";
import { sealValue } from "./render/values.ts";

/** What `createLive` returns. */
export interface Live {
  /** Serves the stream, fragments, actions and assets. Put it after whatever `viewer` needs, and before the routes. */
  middleware(options?: MiddlewareOptions): MiddlewareHandler;
  /** The page as a response, with a doctype when its root is `<html>`. */
  render(c: Context, jsx: ComponentChildren, status?: ContentfulStatusCode): Promise<Response>;
  /** The same as trusted HTML, to put in a `hono/jsx` or other layout. */
  html(c: Context, jsx: ComponentChildren): Promise<HtmlEscapedString>;
  /** Re-renders the stream's listeners on every server, after running their `receive` with the payload. */
  broadcast(stream: StreamName, payload?: unknown): Promise<void>;
  /** Ends a viewer's streams on every server. Their pages reconnect as whoever they now are. */
  disconnect(viewerId: ViewerId): Promise<void>;
  /** What this process holds now. */
  stats(): { streams: number; subscriptions: number };
  /** Lets running actions finish, ends the streams, and lets go of the source and the bus. */
  close(): Promise<void>;
}

const servers = new WeakMap<Live, Server>();

/** For this package's other entry points. */
export const serverOf = (live: Live): Server | undefined => servers.get(live);

const MOST_RENDERS_AT_ONCE = 64;
const SHARED_CHARACTERS = 16_000_000;
const LIST_KEYS = 500_000;
const REMEMBERED_ACTIONS = 50_000;

/**
 * Sets up an app's live components.
 *
 * @example
 * const live = createLive({ source: sqlite(db, schema), components: { TaskRow }, secret: process.env.LIVE_SECRET });
 * app.use(live.middleware());
 */
export function createLive<Components>(options: LiveOptions<Components>): Live {
  const server = assemble(options as unknown as LiveOptions);
  const { hub, relay, renderer } = server;
  let closed: Promise<void> | undefined;
  const live: Live = {
    middleware: (middlewareOptions) => middleware(server, middlewareOptions),
    async render(c, jsx, status) {
      const { chunks, failed } = await renderRoute(server, c, jsx);
      return pageResponse(c, chunks, failed ? 500 : status);
    },
    html: async (c, jsx) => raw((await renderRoute(server, c, jsx)).chunks.join("")),
    broadcast(stream, payload) {
      const topic = streamTopic(stream, "live.broadcast");
      const sealed = sealValue({ payload }, renderer.registry, "live.broadcast", "argument");
      return relay.broadcast(topic, sealed);
    },
    disconnect(viewerId) {
      // A whole user, or `undefined`, would silently leave their pages connected.
      if (!isViewerId(viewerId)) throw badArgument("live.disconnect()", "the viewer's id");
      return relay.send({ type: "disconnect", viewer: String(viewerId) }).then(() => {});
    },
    stats: () => ({ streams: hub.streams.size, subscriptions: hub.subscriptions }),
    close() {
      closed ??= shutDown(server);
      return closed;
    },
  };
  servers.set(live, server);
  return live;
}

function assemble(options: LiveOptions): Server {
  checkOptions(options);
  const { source, wrap, around } = options;
  const development = process.env.NODE_ENV !== "production";
  const limits = withDefaults(options.limits);
  const origins = parseOrigins(options.origins);
  const running = new Set<Promise<unknown>>();
  // The context that the app started in has no request's storage, Hono's or anyone else's.
  const startUp = new AsyncResource("hono-live");
  const renderer: Renderer = {
    sealer: new Sealer(secretsOf(options.secret, development)),
    registry: new Registry(options.components, source),
    version: String(options.version ?? ""),
    tokenSeconds: limits.tokenSeconds,
    mostInstances: limits.instances,
    feed: new Feed(),
    sharedRenders: new Recent(SHARED_CHARACTERS),
    listKeys: new Recent(LIST_KEYS),
    source,
    development,
    wrap,
    around,
    decodeValue,
    report: reporter(options.onError),
    warn: warner(development),
    outside: (work) => startUp.runInAsyncScope(() => readers.run(undefined, work)),
    finishing(work) {
      running.add(work);
      work.finally(() => running.delete(work));
    },
  };
  const hub = new Hub(renderer, limits);
  source?.listen({
    changes: (changes) => renderer.feed.publish(changes),
    reset: () => renderer.feed.reset(),
    error: (error) => renderer.report(error, { kind: "background" }),
  });
  return {
    renderer,
    limits,
    origins,
    hub,
    running,
    relay: new Relay(hub, options.bus ?? source?.bus),
    rate: new ActionRate(limits.actionsPerSecond),
    repeats: new Repeats(REMEMBERED_ACTIONS),
    gate: new Gate(MOST_RENDERS_AT_ONCE),
    findViewer: options.viewer,
    closing: false,
  };
}

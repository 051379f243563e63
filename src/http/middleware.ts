import type { Context, MiddlewareHandler } from "hono";
import { routePath } from "hono/route";
import { badOption, closed, notFound, unknownOption } from "../errors.ts";
import { DEFAULT_PATH } from "../protocol.ts";
import { actionRoute } from "./actions.ts";
import { answerTo } from "./answer.ts";
import { arrivals, type Mount, replays } from "./arrival.ts";
import { assetRoute } from "./assets.ts";
import { fragmentsRoute } from "./fragments.ts";
import { checkOrigin } from "./origin.ts";
import { formRoute } from "./plain-form.ts";
import { jsonReply, type Server } from "./server.ts";
import { streamRoute, subscribeRoute } from "./stream/routes.ts";
import { closeAfterReply } from "./stream/wire.ts";

export interface MiddlewareOptions {
  /** Where to serve, below the prefix that the middleware is mounted on. `/_live` unless given. */
  path?: string;
  /** The app itself, so that a form that fails with JavaScript off comes back in its whole page. */
  app?: Mount["app"];
}

const OPTIONS = ["path", "app"];

export function middleware(server: Server, options: MiddlewareOptions = {}): MiddlewareHandler {
  // A context comes from `app.use(live.middleware)`, and an app from `live.middleware(app)`.
  if (typeof options !== "object" || "req" in options || "fetch" in options) {
    throw badOption("live.middleware", "called with its options or none: app.use(live.middleware({ app }))");
  }
  const unknown = Object.keys(options).find((key) => !OPTIONS.includes(key));
  if (unknown) throw unknownOption(`live.middleware({ ${unknown} })`, OPTIONS);
  const { path = DEFAULT_PATH, app } = options;
  if (!/^(?:\/[\w.~-]+)+$/.test(path)) {
    throw badOption("live.middleware({ path })", 'a path with no slash at its end, such as "/_live"');
  }
  return async (c, next) => {
    const pathname = pathnameOf(c.req.url);
    const mount = { path: mountPath(c, pathname, path), app };
    if (pathname.startsWith(`${mount.path}/`))
      return serve(server, c, mount, pathname.slice(mount.path.length + 1));
    const arrival = {
      server,
      path: mount.path,
      pattern: routePath(c),
      variables: c.var,
      position: server.renderer.feed.position,
      replay: replays.get(c.req.raw),
    };
    arrivals.set(c, [...(arrivals.get(c) ?? []), arrival]);
    await next();
  };
}

/** Still percent-encoded, unlike `c.req.path`, since it goes back into pages. */
function pathnameOf(url: string): string {
  const query = url.indexOf("?");
  return url.slice(url.indexOf("/", 8), query < 0 ? undefined : query);
}

/** Under `app.use("/teams/:id/*", …)`, the routes are at `/teams/7/_live`, behind that prefix's guards. */
function mountPath(c: Context, pathname: string, path: string): string {
  const pattern = routePath(c).replace(/\/?\*$/, "");
  if (!pattern) return path;
  const prefix = pathname.split("/", pattern.split("/").length).join("/");
  if (prefix === "/" || prefix.startsWith("//")) return path;
  return `${path}/`.startsWith(`${prefix}/`) ? path : prefix + path;
}

async function serve(server: Server, c: Context, mount: Mount, route: string): Promise<Response> {
  try {
    if (route.startsWith("assets/")) return await assetRoute(c, route.slice("assets/".length));
    if (c.req.method !== "POST") throw notFound();
    checkOrigin(c, server.origins);
    if (server.closing) throw closed();
    switch (route) {
      case "stream":
        return await streamRoute(server, c, mount.path);
      case "subscribe":
        return await subscribeRoute(server, c, mount.path);
      case "fragments":
        return await fragmentsRoute(server, c, mount.path);
      case "action":
        return await awaitedByClose(server, actionRoute(server, c, mount.path));
      case "form":
        return await awaitedByClose(server, formRoute(server, c, mount));
      default:
        throw notFound();
    }
  } catch (error) {
    return errorReply(server, c, error);
  } finally {
    if (server.closing) closeAfterReply(c);
  }
}

function awaitedByClose(server: Server, reply: Promise<Response>): Promise<Response> {
  server.running.add(reply);
  return reply.finally(() => server.running.delete(reply));
}

function errorReply(server: Server, c: Context, error: unknown): Response {
  const { status, ...reply } = answerTo(server, error);
  return jsonReply(c, reply, status);
}

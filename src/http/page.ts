import type { Context } from "hono";
import type { ContentfulStatusCode } from "hono/utils/http-status";
import type { ComponentChildren } from "preact";
import { exactMount, noMiddleware, pathTaken } from "../errors.ts";
import { DEFAULT_PATH } from "../protocol.ts";
import { checkEarlyRows } from "../render/early-rows.ts";
import { renderPage } from "../render/page.ts";
import { committed, type Pass, type Replay } from "../render/pass.ts";
import { pageChunks } from "../render/stitch.ts";
import { isChild } from "../render/template.ts";
import { viewerText } from "../render/tokens.ts";
import { type Server, viewerOf } from "./server.ts";
import { checkClient } from "./slips.ts";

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

/** From `<LiveScript nonce>`, for the stylesheets of the same page. */
export const nonces = new WeakMap<Context, string>();

/** What earlier calls for the same request have rendered, and their `cached` results. */
const progress = new WeakMap<
  Context,
  { calls: number; css: Set<string>; caches: Map<string, Pass["cache"]> }
>();

const escapeAttribute = (text: string): string =>
  text.replace(/[&"<]/g, (found) => `&#${found.charCodeAt(0)};`);

export function stylesheetLinks(path: string, names: Iterable<string>, nonce?: string): string {
  const permit = nonce ? ` nonce="${escapeAttribute(nonce)}"` : "";
  return [...names]
    .map((name) => `<link rel="stylesheet" href="${escapeAttribute(path)}/assets/${name}"${permit}>`)
    .join("");
}

function withLinks(chunks: string[], links: string): string[] {
  if (!links) return chunks;
  const index = Math.max(
    0,
    chunks.findIndex((chunk) => chunk.includes("</head>")),
  );
  const html = chunks[index] as string;
  const head = html.indexOf("</head>");
  const at = head >= 0 ? head : (/^<html[^>]*>/.exec(html)?.[0].length ?? 0);
  return chunks.with(index, html.slice(0, at) + links + html.slice(at));
}

/** A page, with a doctype when its root is `<html>`. A long one is never made into one string. */
export function pageResponse(
  c: Context,
  [first = "", ...rest]: string[],
  status?: ContentfulStatusCode,
): Response {
  const start = /^<html[ >]/.test(first) ? `<!doctype html>${first}` : first;
  if (!rest.length) return c.html(start, status);
  const bytes = Buffer.concat([start, ...rest].map((chunk) => Buffer.from(chunk)));
  return c.body(bytes, status, { "content-type": "text/html; charset=UTF-8" });
}

/** A page whose requests could never reach its own middleware would stay offline, or reload for ever. */
function checkMount(component: string, arrival: Arrival | undefined, all: readonly Arrival[]): void {
  if (!arrival) throw noMiddleware(component);
  const serving = all.find(({ path, pattern }) => path === arrival.path && pattern.endsWith("*"));
  if (!serving) throw exactMount(arrival.pattern);
  if (serving.server !== arrival.server) throw pathTaken(arrival.path);
}

/** The HTML of a route's JSX, and whether it shows a failed render in development. */
export async function renderRoute(
  server: Server,
  c: Context,
  jsx: ComponentChildren,
): Promise<{ chunks: string[]; failed: boolean }> {
  const { renderer } = server;
  const all = arrivals.get(c) ?? [];
  const own = all.filter((candidate) => candidate.server === server);
  const [earliest] = own;
  const arrival = own.at(-1);
  const earlier = progress.get(c) ?? { calls: 0, css: new Set<string>(), caches: new Map() };
  progress.set(c, earlier);
  const ordinal = earlier.calls++;
  const url = new URL(c.req.url);
  const path = arrival?.path ?? DEFAULT_PATH;
  const audience = { path, viewer: await viewerOf(server, c), search: url.search, c };
  const { pass, page } = await committed(renderer, audience, async (pass) => {
    pass.first = true;
    // The route may hold rows of a transaction that has since rolled back.
    const since = earliest && renderer.feed.since([renderer.feed.epoch, earliest.position]);
    if (since?.some(({ undone }) => undone)) pass.distrustsRows = true;
    // After an open transaction, earlier results may be uncommitted.
    if (!pass.distrustsRows) {
      // The route may have written, or signed someone in, since its last call.
      const name = JSON.stringify([pass.cursor, viewerText(audience.viewer?.id)]);
      pass.cache = earlier.caches.get(name) ?? pass.cache;
      earlier.caches.set(name, pass.cache);
    }
    pass.replay = arrival?.replay;
    if (earliest) pass.cursor = [renderer.feed.epoch, earliest.position];
    const page = await renderPage(pass, jsx, url, ordinal);
    if (earliest) await checkEarlyRows(pass, page, earliest.variables);
    return { pass, page };
  });
  const live = page.template.holes.find(isChild);
  if (live) checkMount(live.name, arrival, all);
  const chunks = pageChunks(pass, page);
  if (renderer.development && live) checkClient(renderer, chunks.join(""));
  const css = [...pass.css].filter((name) => !earlier.css.has(name));
  for (const name of css) earlier.css.add(name);
  return { chunks: withLinks(chunks, stylesheetLinks(path, css, nonces.get(c))), failed: pass.showsFailure };
}

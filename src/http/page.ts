import type { Context } from "hono";
import type { ContentfulStatusCode } from "hono/utils/http-status";
import type { ComponentChildren } from "preact";
import { DEFAULT_PATH } from "../protocol.ts";
import { checkEarlyRows } from "../render/early-rows.ts";
import { renderPage } from "../render/page.ts";
import { committed, type Pass } from "../render/pass.ts";
import { pageChunks } from "../render/stitch.ts";
import { isChild } from "../render/template.ts";
import { viewerText } from "../render/tokens.ts";
import { arrivals, checkMount } from "./arrival.ts";
import { type Server, viewerOf } from "./server.ts";
import { checkClient } from "./slips.ts";
import { nonces, stylesheetLinks, withLinks } from "./stylesheets.ts";

/** What earlier calls for the same request have rendered, and their `cached` results. */
const progress = new WeakMap<
  Context,
  { calls: number; css: Set<string>; caches: Map<string, Pass["cache"]> }
>();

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

import { Hono } from "hono";
import type { ComponentChildren } from "preact";
import type { Viewer } from "../component/types.ts";
import { badOption } from "../errors.ts";
import { middleware } from "../http/middleware.ts";
import { renderRoute } from "../http/page.ts";
import type { Server } from "../http/server.ts";
import { type Live, serverOf } from "../live.ts";
import { DEFAULT_PATH } from "../protocol.ts";
import { loadPeers, type Peers } from "./peers.ts";
import { standaloneServer } from "./standalone.ts";
import { type Queries, queriesOf, withoutMarkers } from "./view.ts";
import { SETTINGS } from "./window.ts";

/** The request that `renderComponent` renders for. */
export interface RenderOptions {
  /** The app's own, for its list of components, its `wrap` and its database. */
  live?: Live;
  /** What `viewer()` returns. Nobody, unless given. */
  viewer?: Viewer | null;
  /** What `pageUrl()` returns. `/` unless given. */
  url?: string;
}

/** What a component rendered, with Testing Library's queries on it. */
export interface Rendered extends Queries {
  /** The HTML without tokens and instance ids. Empty when the component rendered nothing. */
  html: string;
  /** Holds the rendered elements, in a document of their own. */
  container: HTMLElement;
}

/**
 * Renders JSX as a page would first show it, with no server. It rejects if the render throws.
 *
 * @example
 * const { getByRole } = await renderComponent(<TaskRow task={task} />, { viewer: { id: 1 } });
 */
export async function renderComponent(
  jsx: ComponentChildren,
  options: RenderOptions = {},
): Promise<Rendered> {
  const peers = await loadPeers();
  const container = parse(peers, await renderHtml(jsx, options));
  const { documentElement } = container.ownerDocument;
  const isPage = container !== container.ownerDocument.body;
  return {
    ...queriesOf(peers, () => container),
    container,
    html: isPage ? withoutMarkers(documentElement).outerHTML : withoutMarkers(container).innerHTML,
  };
}

async function renderHtml(
  jsx: ComponentChildren,
  { live, viewer, url = "/" }: RenderOptions,
): Promise<string> {
  const base = live ? serverOf(live) : standaloneServer();
  if (!base) throw badOption("renderComponent(jsx, { live })", "what createLive returned");
  const errors: unknown[] = [];
  const renderer = {
    ...base.renderer,
    development: true,
    report: (error: unknown) => void errors.push(error),
  };
  const server: Server = { ...base, renderer, findViewer: () => viewer };
  let page: ReturnType<typeof renderRoute> | undefined;
  const app = new Hono().use(middleware(server)).get("*", (c) => {
    page = renderRoute(server, c, jsx);
    const done = (): Response => c.body(null);
    return page.then(done, done);
  });
  await app.request(url);
  if (!page) throw badOption("renderComponent(jsx, { url })", "the URL of a page");
  const { chunks, failed } = await page;
  if (failed) throw errors[0];
  return chunks.join("");
}

const LEADING_LINKS = new RegExp(`^(?:<link rel="stylesheet" href="${DEFAULT_PATH}/assets/[^"]*">)+`);

let parser: DOMParser | undefined;

function parse({ dom }: Peers, html: string): HTMLElement {
  // Windows are slow to make and must be closed. Documents are neither.
  parser ??= new new dom.Window({ settings: SETTINGS }).DOMParser() as unknown as DOMParser;
  if (/^<html[ >]/.test(html)) return parser.parseFromString(html, "text/html").documentElement;
  const document = parser.parseFromString("<html><head></head><body></body></html>", "text/html");
  // A template takes a `tr` or an `option` as it is.
  const template = document.createElement("template");
  template.innerHTML = html.replace(LEADING_LINKS, "");
  document.body.append(template.content);
  return document.body;
}

import { type Context, Hono } from "hono";
import { basePath } from "hono/route";
import type { JSX } from "preact";
import { renderToString } from "preact-render-to-string";
import type { Live } from "../index.ts";
import { catalog, everything, type Group, type Scenario, type Scenarios } from "./catalog.ts";
import { frame, type Gallery, inspect, type Layout, PlainLayout } from "./frame.tsx";
import { FramePage, IndexPage } from "./pages.tsx";
import { GALLERY_SCRIPT } from "./script.ts";
import type { Place } from "./shell.tsx";
import { still } from "./still.ts";
import { FRAME_CSS, GALLERY_CSS, ICON } from "./stylesheets.ts";

interface Options {
  /** A component for the whole page around each scenario, with the app's styles and `<LiveScript />`. */
  layout?: Layout;
  /** By default the gallery is served everywhere but in production. */
  enabled?: boolean;
}

const ASSETS = [
  ["gallery.css", "text/css", GALLERY_CSS],
  ["frame.css", "text/css", FRAME_CSS],
  ["gallery.js", "text/javascript", GALLERY_SCRIPT],
  ["icon.svg", "image/svg+xml", ICON],
] as const;

/**
 * A gallery of components, each in named scenarios.
 *
 * @example
 * app.route("/previews", previews(live, { Button: { primary: () => <Button>Save</Button> } }, { layout: Layout }));
 */
export function previews(live: Live, scenarios: Scenarios, options: Options = {}): Hono {
  const { layout = PlainLayout, enabled = process.env.NODE_ENV !== "production" } = options;
  const groups = catalog(scenarios);
  const app = new Hono();
  if (enabled !== true) return app;

  const all = everything(groups);
  const entries = new Map([all, ...groups, ...all.scenarios].map((entry) => [entry.path, entry]));
  const galleryOf = (c: Context): Gallery => ({ live, c, layout, base: basePath(c).replace(/\/$/, "") });
  // A page of plain components has no stream to tell it of a restart, so the gallery asks.
  const started = process.env.NODE_ENV === "production" ? undefined : String(Date.now());
  const placeOf = (c: Context): Place => ({ base: galleryOf(c).base, groups, started });

  function entryOf(c: Context): Scenario | Group | undefined {
    const names = [c.req.param("component"), c.req.param("scenario")].filter((name) => name !== undefined);
    return entries.get(`/${names.map(encodeURIComponent).join("/")}`);
  }

  for (const [name, type, text] of ASSETS) {
    const headers = { "Content-Type": `${type}; charset=utf-8`, "Cache-Control": "no-cache" };
    app.get(`/_assets/${name}`, (c) => c.body(text, 200, headers));
  }

  app.get("/_assets/started", (c) => c.text(started ?? "", 200, { "Cache-Control": "no-store" }));

  app.get("/", (c) => send(c, <IndexPage {...placeOf(c)} />));

  app.get("/_frame/:component/:scenario?", (c, next) => {
    const entry = entryOf(c);
    return entry ? frame(galleryOf(c), entry) : next();
  });

  app.get("/_still/:component/:scenario", async (c, next) => {
    const entry = entryOf(c);
    if (!entry) return next();
    const page = await (await frame(galleryOf(c), entry)).text();
    return c.html(still(page), 200, { "Cache-Control": "no-store" });
  });

  app.get("/:component/:scenario?", async (c, next) => {
    const entry = entryOf(c);
    if (!entry) return next();
    const inspection = "render" in entry ? await inspect(galleryOf(c), entry) : undefined;
    const { search } = new URL(c.req.url);
    return send(c, <FramePage {...placeOf(c)} entry={entry} search={search} inspection={inspection} />);
  });

  app.get("/*", async (c, next) => {
    const { base } = galleryOf(c);
    return c.req.path === `${base}/` ? c.redirect(base) : next();
  });

  return app;
}

function send(c: Context, page: JSX.Element): Response {
  return c.html(`<!doctype html>${renderToString(page)}`, 200, { "Cache-Control": "no-store" });
}

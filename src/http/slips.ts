import type { Context } from "hono";
import { ActionError } from "../errors.ts";
import type { Renderer } from "../render/renderer.ts";

// Warnings, in development, for mistakes that would otherwise fail with no word of why.

/** An action's result is ignored, so one that was meant as its answer reads as plain success. */
export function checkResult(renderer: Renderer, action: string, result: unknown): void {
  if (result instanceof ActionError) {
    renderer.warn(`${action} returned an ActionError, which is ignored. Throw it.`);
  } else if (result instanceof Response) {
    renderer.warn(
      `${action} returned a Response, which is ignored. To navigate, call the redirect() that the action is given.`,
    );
  }
}

/** Any script may be a bundle that holds the client, so only a document with none is sure to lack it. */
export function checkClient(renderer: Renderer, html: string): void {
  if (/^<html[ >]/.test(html) && !html.includes("<script"))
    renderer.warn(
      "A page has live components but no script, so it won't update. Put <LiveScript /> in its <head>.",
    );
}

/** The credentials of the last page that had a viewer, or `true` once a POST has had one: the order is then right. */
const sessions = new WeakMap<Renderer, string | true>();

/** A session middleware that runs for pages but not for the library's own routes makes every page outdated. */
export function checkSession(renderer: Renderer, c: Context, hasViewer: boolean): void {
  const known = sessions.get(renderer);
  if (known === true) return;
  const credentials = `${c.req.header("cookie")}\n${c.req.header("authorization")}`;
  const isPage = c.req.method === "GET";
  if (hasViewer) sessions.set(renderer, isPage ? credentials : true);
  else if (!isPage && known === credentials) {
    renderer.warn(
      "A page had a viewer, but its next request, with the same cookies, has none, so it will reload. Run the session middleware for every path, before live.middleware().",
    );
  }
}

import type { Hono } from "hono";

export const formTokenIn = (html: string) => /name="_live" value="([^"]+)/.exec(html)?.[1] as string;

/** Posts the first form in `html`, as a browser with JavaScript off does. */
export async function postForm(app: Hono, html: string, fields: Record<string, string> = {}) {
  const body = new URLSearchParams({ _live: formTokenIn(html), ...fields });
  return app.request("/_live/form", { method: "POST", body });
}

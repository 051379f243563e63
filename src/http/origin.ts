import type { Context } from "hono";
import { badOption, foreignOrigin } from "../errors.ts";

export function parseOrigins(origins: readonly string[] = []): string[] {
  const expected = 'a list of origins, such as ["https://example.com"]';
  if (!Array.isArray(origins)) throw badOption("origins", expected);
  return origins.map((origin) => {
    if (!/^https?:\/\/[^*]+$/i.test(origin) || !URL.canParse(origin)) throw badOption("origins", expected);
    return new URL(origin).origin;
  });
}

/** Refuses a request that a page of another origin made a browser send. */
export function checkOrigin(c: Context, origins: readonly string[]): void {
  const site = c.req.header("sec-fetch-site");
  if (site === "same-origin") return;
  const origin = c.req.header("origin");
  if (origin !== undefined && origins.includes(origin)) return;
  if (site === undefined) {
    // Browsers send `Origin` with every POST, so this is no browser and has no one's cookies.
    if (origin === undefined) return;
    // Over plain HTTP they send no `Sec-Fetch-Site`. A page can't set either of these headers.
    const hosts = [new URL(c.req.url).host, c.req.header("x-forwarded-host")?.split(",")[0]?.trim()];
    if (URL.canParse(origin) && hosts.includes(new URL(origin).host)) return;
  }
  throw foreignOrigin();
}

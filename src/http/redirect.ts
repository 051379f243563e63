import { unsafeRedirect } from "../errors.ts";

/** A URL of this site with no origin, since behind a proxy the server may not know its public one. */
export function sitePath({ pathname, search, hash }: URL): string {
  // A path that starts with two slashes would be read as a host.
  return `${pathname.startsWith("//") ? "/." : ""}${pathname}${search}${hash}`;
}

/** Where `redirect(to)` may send the browser. Text may come from a user, so it can't leave the site. */
export function redirectTarget(to: string | URL, page: string, origins: readonly string[]): string {
  if (!(to instanceof URL) && (typeof to !== "string" || !URL.canParse(to, page)))
    throw unsafeRedirect(String(to));
  const url = new URL(to, page);
  if (url.protocol !== "http:" && url.protocol !== "https:") throw unsafeRedirect(String(to));
  if (url.origin === new URL(page).origin) return sitePath(url);
  if (to instanceof URL || origins.includes(url.origin)) return url.href;
  throw unsafeRedirect(to);
}

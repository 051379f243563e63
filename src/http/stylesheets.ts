import type { Context } from "hono";

/** From `<LiveScript nonce>`, for the stylesheets of the same page. */
export const nonces = new WeakMap<Context, string>();

const escapeAttribute = (text: string): string =>
  text.replace(/[&"<]/g, (found) => `&#${found.charCodeAt(0)};`);

export function stylesheetLinks(path: string, names: Iterable<string>, nonce?: string): string {
  const permit = nonce ? ` nonce="${escapeAttribute(nonce)}"` : "";
  return [...names]
    .map((name) => `<link rel="stylesheet" href="${escapeAttribute(path)}/assets/${name}"${permit}>`)
    .join("");
}

/** Puts the links at the end of `<head>`, or with none, at the start. */
export function withLinks(chunks: string[], links: string): string[] {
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

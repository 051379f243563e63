import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { badArgument, importCycle, missingAsset, notJavaScript } from "../errors.ts";
import { replaceImports } from "./imports.ts";
import { scopeCss } from "./scope-css.ts";

/** A file that the middleware serves. Its name holds a hash of its text. */
export interface Asset<Kind extends "css" | "js" = "css" | "js"> {
  readonly kind: Kind;
  readonly name: string;
}

// Filled as modules load, so any server can serve what another one's page names.
const texts = new Map<string, string>();

const digest = (text: string): string => createHash("sha256").update(text).digest("hex").slice(0, 12);

export function addAsset<Kind extends "css" | "js">(kind: Kind, text: string): Asset<Kind> {
  const name = `${digest(text)}.${kind}`;
  texts.set(name, text);
  return { kind, name };
}

export const assetText = (name: string): string | undefined => texts.get(name);

export const isAsset = (value: unknown, kind: Asset["kind"]): boolean =>
  (value as Asset | undefined)?.kind === kind && texts.has((value as Asset).name);

function read(kind: string, file: URL): string {
  try {
    return readFileSync(file, "utf8").replace(/^\uFEFF/, "");
  } catch (error) {
    throw missingAsset(kind, decodeURI(file.href), error);
  }
}

export interface Stylesheet extends Asset<"css"> {
  /** What marks the roots that it applies to. */
  readonly scope: string;
}

/**
 * Styles for one component, scoped to it, from a template or a file.
 *
 * @example Card.css = css`:scope { padding: 1rem } h2 { margin: 0 }`;
 */
export function css(file: URL): Stylesheet;
export function css(strings: TemplateStringsArray, ...values: (string | number)[]): Stylesheet;
export function css(from: URL | TemplateStringsArray, ...values: (string | number)[]): Stylesheet {
  if (!(from instanceof URL) && !from?.raw) throw badArgument("css", "a template literal or a file's URL");
  const source = from instanceof URL ? read("css", from) : String.raw(from, ...values);
  // The scope is the hash in the name, so the client can tell from an element which stylesheet it needs.
  const scope = digest(scopeCss(source, from instanceof URL ? from.href : "a css template", ""));
  const name = `${scope}.css`;
  texts.set(name, scopeCss(source, scope));
  return { kind: "css", name, scope };
}

/** Serves a module and the files that it imports. Its hash covers theirs, so no cache can mix two versions. */
function addModule(file: URL, importers: string[], added: Map<string, Asset<"js">>): Asset<"js"> {
  const known = added.get(file.href);
  if (known) return known;
  const chain = [...importers, file.href];
  if (importers.includes(file.href)) throw importCycle(chain);
  if (/\.([cm]?ts|[jt]sx|cjs|json|css)$/.test(file.pathname)) throw notJavaScript(file.href);
  const text = replaceImports(
    read("script", file),
    (path) => `./${addModule(new URL(path, file), chain, added).name}`,
  );
  const asset = addAsset("js", text);
  added.set(file.href, asset);
  return asset;
}

/**
 * A browser module for one component. Its default export, `(root, { signal })`, runs once for each
 * element that appears, and `signal` aborts when that leaves. Files that it imports by a relative path
 * are served with it.
 *
 * @example Menu.script = script(new URL("./menu.client.js", import.meta.url));
 */
export function script(file: URL): Asset<"js"> {
  if (!(file instanceof URL))
    throw badArgument("script()", 'a URL: new URL("./x.client.js", import.meta.url)');
  return addModule(file, [], new Map());
}

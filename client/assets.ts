import { CSS_ATTRIBUTE } from "../src/protocol.ts";
import { attributeOf } from "./shape.ts";
import { link } from "./status.ts";

/** A stylesheet that hangs must not hold the page's patches for ever. */
const STYLESHEET_WAIT_MS = 3000;

// A bundler's module has no `currentScript`.
const nonce = (document.currentScript ?? document.querySelector<HTMLElement>("script[nonce]"))?.nonce ?? "";

/** The link of each stylesheet that has been asked for, and while that loads, its promise. */
const sheets = new Map<string, { element: Element; loading?: Promise<void> }>();

const urlOf = (name: string): string => `${link.path}/assets/${name}`;

function loadStylesheet(name: string): Promise<void> | undefined {
  const known = sheets.get(name);
  if (known?.element.isConnected) return known.loading;
  const found = document.querySelector<HTMLLinkElement>(`link[href$="/${name}"]`);
  const element = found ?? document.createElement("link");
  const sheet: { element: Element; loading?: Promise<void> } = { element };
  sheets.set(name, sheet);
  if (found) return;
  sheet.loading = new Promise<void>((resolve) => {
    element.onload = () => resolve();
    element.onerror = () => {
      // The next patch that needs it tries again.
      sheets.delete(name);
      resolve(element.remove());
    };
    setTimeout(resolve, STYLESHEET_WAIT_MS);
  }).then(() => {
    sheet.loading = undefined;
  });
  document.head.append(Object.assign(element, { rel: "stylesheet", href: urlOf(name), nonce }));
  return sheet.loading;
}

/** Resolves when the stylesheets apply, so that what needs them is never seen without. Undefined if they do already. */
export function loadStylesheets(names: string[] = []): Promise<unknown> | undefined {
  const waits = names.map(loadStylesheet).filter(Boolean);
  return waits.length ? Promise.all(waits) : undefined;
}

/** A link that came with part of a page leaves with it, though other parts may have come to need it. */
export const keepStylesheets = (): unknown => loadStylesheets([...sheets.keys()]);

/** For HTML that no patch brought. htmx leaves out the head of a page that it swaps in, and with it the links. */
export function loadStylesheetsOf(root: Element): void {
  for (const element of [root, ...root.querySelectorAll(`[${CSS_ATTRIBUTE}]`)]) {
    const scopes = attributeOf(element, CSS_ATTRIBUTE)?.match(/\w+/g);
    const loading = loadStylesheets(scopes?.map((scope) => `${scope}.css`));
    // It is in the page already, so it waits unseen. An animation changes no attribute, and lets it take focus.
    const veil = loading && Element.prototype.animate?.call(element, { opacity: [0, 0] }, STYLESHEET_WAIT_MS);
    loading?.then(() => veil?.finish());
  }
}

/** One promise for each script, so that it runs for its elements in their order. */
const modules: Record<string, Promise<{ default?(root: Element, options: object): unknown }>> = {};

export async function runScript(root: Element, name: string, signal: AbortSignal): Promise<void> {
  modules[name] ??= import(/* @vite-ignore */ urlOf(name)).catch((error) => {
    delete modules[name];
    throw error;
  });
  const module = await modules[name];
  if (!signal.aborted) await module.default?.(root, { signal });
}

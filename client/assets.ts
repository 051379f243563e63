import { link } from "./status.ts";

/** A stylesheet that hangs must not hold the page's patches for ever. */
const STYLESHEET_WAIT_MS = 3000;

const loading = new WeakMap<Element, Promise<unknown>>();

const urlOf = (name: string): string => `${link.path}/assets/${name}`;

/** Resolves when the stylesheets apply, so that what needs them is never seen without. Undefined if they do already. */
export function loadStylesheets(names: string[] = []): Promise<unknown> | undefined {
  const waits = names.flatMap((name) => {
    const found = document.querySelector(`link[href$="/${name}"]`);
    if (found) return loading.get(found) ?? [];
    const element = Object.assign(document.createElement("link"), { rel: "stylesheet", href: urlOf(name) });
    const loaded = new Promise((resolve) => {
      element.onload = resolve;
      element.onerror = () => resolve(element.remove());
      setTimeout(resolve, STYLESHEET_WAIT_MS);
    }).then(() => loading.delete(element));
    loading.set(element, loaded);
    document.head.append(element);
    return loaded;
  });
  return waits.length ? Promise.all(waits) : undefined;
}

export async function runScript(root: Element, name: string, signal: AbortSignal): Promise<void> {
  const module = await import(/* @vite-ignore */ /* webpackIgnore: true */ urlOf(name));
  if (!signal.aborted) await module.default?.(root, { signal });
}

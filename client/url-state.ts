import { sameJson, type Values } from "../src/protocol.ts";
import { TEXT_FIELDS } from "./bindings.ts";
import { typedLike } from "./bound-controls.ts";
import { type Instance, instances, isActive, returned } from "./instances.ts";
import { type StateChange, setState, urlStateChanged } from "./state.ts";

/** The control whose typing made the present history entry. More typing there replaces it. */
let typist: Element | undefined;

const isObject = (value: unknown): boolean => typeof value === "object" && value !== null;

function textsOf(value: unknown): string[] {
  if (Array.isArray(value) && !value.some(isObject)) return value.length ? value.map(String) : [""];
  return [isObject(value) ? JSON.stringify(value) : String(value ?? "")];
}

function writeUrl(instance: Instance, keys: string[], change: StateChange): void {
  // A late reply must not write on the page that a script has navigated to since.
  if (!isActive(instance)) return;
  const { source } = change;
  const url = new URL(location.href);
  const query = url.searchParams;
  const changed = keys.filter((key) => {
    const value = instance.client[key];
    const texts = sameJson(value ?? null, instance.meta.url?.[key]) ? [] : textsOf(value);
    if (sameJson(texts, query.getAll(key))) return false;
    query.delete(key);
    for (const text of texts) query.append(key, text);
    return true;
  });
  if (!changed.length) return;
  try {
    history[source && source === typist ? "replaceState" : "pushState"](history.state, "", url);
  } catch {
    // Safari limits how often history may change, and the next change writes the URL again.
  }
  typist = source?.matches(TEXT_FIELDS) ? source : undefined;
  // Other instances may mirror the same keys.
  readQuery(
    query,
    { source, wait: change.wait },
    (other, key) => other !== instance && changed.includes(key),
  );
}

function fromTexts(texts: string[], absent: unknown): unknown {
  const [first] = texts;
  if (first === undefined) return absent;
  try {
    if (isObject(absent) && /^[[{]/.test(first)) return JSON.parse(first);
  } catch {}
  if (Array.isArray(absent)) return texts.filter(Boolean).map((text) => typedLike(absent[0], text));
  // With no default to go by, the server's schema decides.
  return absent === null && texts[1] ? texts : typedLike(absent, texts.at(-1) as string);
}

function readQuery(
  query: URLSearchParams,
  change: StateChange,
  follows: (instance: Instance, key: string) => boolean,
): void {
  for (const instance of instances.values()) {
    if (!instance.meta.url) continue;
    const values: Values = {};
    for (const [key, absent] of Object.entries(instance.meta.url))
      if (follows(instance, key)) values[key] = fromTexts(query.getAll(key), absent);
    setState(instance, values, { ...change, fromUrl: true });
  }
}

export function startUrlState(): void {
  urlStateChanged.on(writeUrl);
  addEventListener("focusout", () => {
    typist = undefined;
  });
  addEventListener("popstate", () => {
    typist = undefined;
    readQuery(new URLSearchParams(location.search), {}, () => true);
  });
  // Turbo's cache may hold a page under another query string than the one that its state was for.
  returned.on((instance) => {
    if (instance.meta.url) readQuery(new URLSearchParams(location.search), {}, (other) => other === instance);
  });
}

import { sameJson, type Values } from "../src/protocol.ts";
import { typedLike } from "./bound-controls.ts";
import { type Instance, instances } from "./instances.ts";
import { setState, urlStateChanged } from "./state.ts";

/** The control whose typing made the present history entry. More typing there replaces it. */
let typist: Element | undefined;

const isObject = (value: unknown): boolean => typeof value === "object" && value !== null;

function textsOf(value: unknown): string[] {
  if (Array.isArray(value) && !value.some(isObject)) return value.length ? value.map(String) : [""];
  return [isObject(value) ? JSON.stringify(value) : String(value ?? "")];
}

function writeUrl(instance: Instance, keys: string[], source: Element | undefined): void {
  const url = new URL(location.href);
  for (const key of keys) {
    const value = instance.client[key];
    url.searchParams.delete(key);
    if (sameJson(value ?? null, instance.meta.url?.[key])) continue;
    for (const text of textsOf(value)) url.searchParams.append(key, text);
  }
  if (url.href === location.href) return;
  try {
    history[source && source === typist ? "replaceState" : "pushState"](history.state, "", url);
  } catch {
    // Safari limits how often history may change, and the next change writes the URL again.
  }
  typist = source?.matches("textarea,input:not([type=checkbox],[type=radio])") ? source : undefined;
}

function controlValue(texts: string[], absent: unknown): unknown {
  const [first] = texts;
  if (first === undefined) return absent;
  try {
    if (isObject(absent) && /^[[{]/.test(first)) return JSON.parse(first);
  } catch {}
  return Array.isArray(absent)
    ? texts.filter(Boolean).map((text) => typedLike(absent[0], text))
    : typedLike(absent, first);
}

function readUrl(): void {
  typist = undefined;
  const query = new URLSearchParams(location.search);
  for (const instance of instances.values()) {
    const values: Values = {};
    for (const [key, absent] of Object.entries(instance.meta.url ?? {}))
      values[key] = controlValue(query.getAll(key), absent);
    if (instance.meta.url) setState(instance, values, { fromUrl: true });
  }
}

export function startUrlState(): void {
  urlStateChanged.on(writeUrl);
  addEventListener("popstate", readUrl);
}

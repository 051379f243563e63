// What the tab keeps from page to page. Storage may be full or forbidden, and nothing here is worth failing for.

const PREFIX = "hono-live:";

export function load<T>(name: string): T | undefined {
  try {
    return JSON.parse(sessionStorage.getItem(PREFIX + name) ?? "null") ?? undefined;
  } catch {
    return undefined;
  }
}

/** With no value, the name is forgotten. */
export function store(name: string, value?: object): void {
  try {
    if (value) sessionStorage.setItem(PREFIX + name, JSON.stringify(value));
    else sessionStorage.removeItem(PREFIX + name);
  } catch {}
}

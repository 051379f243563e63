import type { ErrorOrigin, Renderer } from "./renderer.ts";

function toConsole(error: unknown, { kind, component, action }: ErrorOrigin): void {
  console.error(`hono-live: error in ${[kind, component, action].filter(Boolean).join(" ")}:`, error);
}

/** The app's `onError`, made safe to call from anywhere. */
export function reporter(
  onError: (error: unknown, origin: ErrorOrigin) => unknown = toConsole,
): Renderer["report"] {
  return async (error, origin) => {
    try {
      await onError(error, origin);
    } catch (second) {
      toConsole(new AggregateError([error, second], "onError threw"), origin);
    }
  };
}

const MOST_WARNINGS = 1000;

export function warner(development: boolean): Renderer["warn"] {
  const said = new Set<string>();
  return (message) => {
    // Some name what a browser sent, so there is no end to them.
    if (said.size >= MOST_WARNINGS) said.clear();
    if (development && said.size < said.add(message).size) console.warn(`hono-live: ${message}`);
  };
}

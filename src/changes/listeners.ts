import { AsyncResource } from "node:async_hooks";
import type { Change } from "./change.ts";
import type { SourceListener } from "./source.ts";

/** Made on import, when no request is running. */
const root = new AsyncResource("hono-live");

/** Runs outside the caller's async context, so a writer's request never reaches another viewer's render. */
export function outside<T>(run: () => T): T {
  return root.runInAsyncScope(run);
}

/** Passes each call on to every listener. One that throws hears of it, and the others aren't held up. */
export class Listeners<Listener extends { error(error: unknown): void }> {
  readonly all: Set<Listener> = new Set();

  each(call: (listener: Listener) => void): void {
    outside(() => {
      for (const listener of this.all) {
        try {
          call(listener);
        } catch (error) {
          listener.error(error);
        }
      }
    });
  }

  error(error: unknown): void {
    outside(() => {
      for (const listener of this.all) listener.error(error);
    });
  }
}

export class SourceListeners extends Listeners<SourceListener> implements SourceListener {
  changes(changes: readonly Change[]): void {
    if (changes.length > 0) this.each((listener) => listener.changes(changes));
  }

  reset(): void {
    this.each((listener) => listener.reset());
  }
}

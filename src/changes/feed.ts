import { randomBytes } from "node:crypto";
import type { Cursor } from "../protocol.ts";
import { affects, type Change, type Dependency } from "./change.ts";

/** How many changed rows are remembered. A page that is further behind is rechecked whole. */
const HISTORY_ROWS = 10_000;

const weigh = (change: Change): number => change.rows?.length || 1;

export interface FeedListener {
  changes(changes: readonly Change[]): void;
  reset(): void;
}

/** Numbers this process's changes and remembers the latest, so that a render can be checked after the fact. */
export class Feed {
  /** Names this process: positions from another mean nothing here. */
  readonly epoch: string = randomBytes(6).toString("base64url");
  position = 0;
  listener: FeedListener | undefined;
  #history: Change[] = [];
  #rows = 0;

  get cursor(): Cursor {
    return [this.epoch, this.position];
  }

  publish(changes: readonly Change[]): void {
    for (const change of changes) {
      this.#history.push(change);
      this.#rows += weigh(change);
    }
    this.position += changes.length;
    if (this.#rows > 2 * HISTORY_ROWS) this.#trim();
    this.listener?.changes(changes);
  }

  /** Anything may have changed. */
  reset(): void {
    this.position += 1;
    this.#history = [];
    this.#rows = 0;
    this.listener?.reset();
  }

  /** The changes after `cursor`, oldest first, or undefined when they are not all known. */
  since(cursor: Cursor): readonly Change[] | undefined {
    const start = this.#indexAfter(cursor);
    return start < 0 ? undefined : this.#history.slice(start);
  }

  mayHaveChanged(dependencies: readonly Dependency[], cursor: Cursor): boolean {
    const start = this.#indexAfter(cursor);
    if (start < 0) return true;
    for (let index = start; index < this.#history.length; index++) {
      for (const dependency of dependencies)
        if (affects(this.#history[index] as Change, dependency)) return true;
    }
    return false;
  }

  /** Negative when the history doesn't reach back to `cursor`. */
  #indexAfter([epoch, position]: Cursor): number {
    if (epoch !== this.epoch || position > this.position) return -1;
    return this.#history.length - (this.position - position);
  }

  #trim(): void {
    let dropped = 0;
    while (this.#rows > HISTORY_ROWS) this.#rows -= weigh(this.#history[dropped++] as Change);
    this.#history = this.#history.slice(dropped);
  }
}

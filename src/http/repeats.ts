import { repeated } from "../errors.ts";

/**
 * A browser sends a request again, unasked, when a connection closes before the reply, and so may a proxy. This
 * remembers the ids of at least the last `capacity` actions, and at most twice as many.
 */
export class Repeats {
  #newer = new Set<string>();
  #older = new Set<string>();

  constructor(readonly capacity: number) {}

  /** Throws if the id has come before. */
  claim(id: string): void {
    if (this.#newer.has(id) || this.#older.has(id)) throw repeated();
    if (this.#newer.size === this.capacity) [this.#older, this.#newer] = [this.#newer, new Set()];
    this.#newer.add(id);
  }
}

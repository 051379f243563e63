import type { Database } from "better-sqlite3";
import type { Reader } from "../../changes/tracking.ts";

/**
 * Tells readers when they read inside a transaction that outlives a synchronous run. One that doesn't
 * can only be the reader's own.
 */
export class OpenTransactions {
  readonly #client: Database;
  readonly #readers = new Set<Reader>();
  #checking = false;
  #outlived = false;

  constructor(client: Database) {
    this.#client = client;
  }

  isOpen(): boolean {
    if (this.#client.inTransaction) return true;
    this.#outlived = false;
    return false;
  }

  read(reader: Reader): void {
    if (!this.isOpen()) return;
    if (this.#outlived) reader.sawUncommitted();
    else {
      this.#readers.add(reader);
      this.#checkSoon();
    }
  }

  /** The check that a read asks for could come after the writer's rollback. This one comes before it. */
  wrote(): void {
    if (!this.#checking && this.isOpen() && !this.#outlived) this.#checkSoon();
  }

  #checkSoon(): void {
    if (this.#checking) return;
    this.#checking = true;
    queueMicrotask(() => {
      this.#checking = false;
      this.#outlived = this.#client.inTransaction;
      if (this.#outlived) for (const reader of this.#readers) reader.sawUncommitted();
      this.#readers.clear();
    });
  }
}

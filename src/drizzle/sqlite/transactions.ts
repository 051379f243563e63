import type { Database } from "better-sqlite3";
import type { Reader } from "../../changes/tracking.ts";

type AnyReader = Pick<Reader, "sawUncommitted">;

/**
 * Tells readers when they read inside a transaction that outlives a synchronous run. One that doesn't
 * can only be the reader's own.
 */
export class OpenTransactions {
  readonly #client: Database;
  readonly #readers = new Set<AnyReader>();
  #checking = false;
  #outlived = false;
  #exposed = false;
  /** Stands for code outside any render, such as a route, which may go on to pass its rows to one. */
  readonly #outsider: AnyReader = {
    sawUncommitted: () => {
      this.#exposed = true;
    },
  };

  constructor(client: Database) {
    this.#client = client;
  }

  isOpen(): boolean {
    if (this.#client.inTransaction) return true;
    this.#outlived = false;
    return false;
  }

  read(reader: AnyReader = this.#outsider): void {
    if (!this.isOpen()) return;
    if (this.#outlived) reader.sawUncommitted();
    else {
      this.#readers.add(reader);
      this.#checkSoon();
    }
  }

  /** Whether code outside any render has read uncommitted rows since this was last asked. */
  takeExposed(): boolean {
    const exposed = this.#exposed;
    this.#exposed = false;
    return exposed;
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

/** Steady writes give ten updates a second. */
const INTERVAL_MS = 100;

/** Work that runs at once when asked after a pause, and otherwise once an interval, one run at a time. */
export abstract class Paced {
  #startedAt = Number.NEGATIVE_INFINITY;
  #timer: NodeJS.Timeout | undefined;
  #running = false;
  #wanted = false;

  /** Must not throw or reject. */
  protected abstract run(): void | Promise<void>;

  request(): void {
    this.#wanted = true;
    if (this.#running || this.#timer) return;
    const wait = this.#startedAt + INTERVAL_MS - performance.now();
    if (wait > 0) this.#timer = setTimeout(() => this.#start(), wait).unref();
    else this.#start();
  }

  cancel(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#wanted = false;
  }

  #start(): void {
    this.#timer = undefined;
    this.#wanted = false;
    this.#startedAt = performance.now();
    const result = this.run();
    if (!result) return;
    this.#running = true;
    result.then(() => {
      this.#running = false;
      if (this.#wanted) this.request();
    });
  }
}

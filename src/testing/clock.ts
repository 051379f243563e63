interface Timer {
  run(): void;
  due: number;
  every: number | undefined;
  armed?: NodeJS.Timeout;
}

/**
 * One page's timers. They run on the process's, so a test runner's fake timers drive them too, and
 * `advance` moves them alone. None keeps the process alive.
 */
export class Clock {
  readonly #timers = new Map<number, Timer>();
  #lastId = 0;
  #ahead = 0;
  #stopped = false;

  now(): number {
    return performance.now() + this.#ahead;
  }

  set(run: () => void, delay: number | undefined, repeats = false): number {
    const wait = Math.max(Number(delay) || 0, repeats ? 1 : 0);
    const id = ++this.#lastId;
    if (this.#stopped) return id;
    const timer = { run, due: this.now() + wait, every: repeats ? wait : undefined };
    this.#timers.set(id, timer);
    this.#arm(id, timer);
    return id;
  }

  clear(id: number | undefined): void {
    clearTimeout(this.#timers.get(id as number)?.armed);
    this.#timers.delete(id as number);
  }

  /** Runs the timers of the next `milliseconds` in order, with `between` after each. */
  async advance(milliseconds: number, between: () => Promise<void>): Promise<void> {
    const end = this.now() + milliseconds;
    for (let next = this.#next(); next && next[1].due <= end; next = this.#next()) {
      this.#skipTo(next[1].due);
      this.#fire(...next);
      await between();
    }
    this.#skipTo(end);
  }

  stop(): void {
    this.#stopped = true;
    for (const id of this.#timers.keys()) this.clear(id);
  }

  #next(): [number, Timer] | undefined {
    return [...this.#timers].sort(([, a], [, b]) => a.due - b.due)[0];
  }

  #skipTo(time: number): void {
    this.#ahead += Math.max(0, time - this.now());
    for (const [id, timer] of this.#timers) this.#arm(id, timer);
  }

  #arm(id: number, timer: Timer): void {
    clearTimeout(timer.armed);
    timer.armed = setTimeout(() => this.#fire(id, timer), Math.max(0, Math.ceil(timer.due - this.now())));
    timer.armed.unref?.();
  }

  #fire(id: number, timer: Timer): void {
    if (timer.every === undefined) {
      this.clear(id);
    } else {
      timer.due += timer.every;
      this.#arm(id, timer);
    }
    timer.run();
  }
}

/** Work that is still going after this long is waiting on something, and stops holding others up. */
const HOLD_MS = 1000;

/** Lets a crowd through a few at a time, so that one commit doesn't start a render for every viewer at once. */
export class Gate {
  #free: number;
  readonly #waiting = new Set<() => void>();

  constructor(width: number) {
    this.#free = width;
  }

  async run<T>(work: () => Promise<T>): Promise<T> {
    if (this.#free > 0) this.#free--;
    else await new Promise<void>((resolve) => this.#waiting.add(resolve));
    let holding = true;
    const leave = (): void => {
      if (holding) this.#admitNext();
      holding = false;
    };
    const timer = setTimeout(leave, HOLD_MS).unref();
    try {
      return await work();
    } finally {
      clearTimeout(timer);
      leave();
    }
  }

  #admitNext(): void {
    for (const next of this.#waiting) {
      this.#waiting.delete(next);
      next();
      return;
    }
    this.#free++;
  }
}

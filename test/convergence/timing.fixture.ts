/** Hands out a schedule's delays, and counts what is waiting on one. */
export class Timing {
  waiting = 0;
  /** Nothing is delayed while pages first open, or once the steps are over. */
  calm = true;
  #taken = 0;

  constructor(readonly delays: readonly number[]) {}

  delay(): Promise<void> | undefined {
    return this.calm ? undefined : this.sleep(this.delays[this.#taken++ % this.delays.length] ?? 0);
  }

  sleep(milliseconds: number): Promise<void> | undefined {
    if (!milliseconds) return undefined;
    return this.track(new Promise((resolve) => setTimeout(resolve, milliseconds)));
  }

  track<T>(work: Promise<T>): Promise<T> {
    this.waiting++;
    return work.finally(() => this.waiting--);
  }
}

/** Delays each delivery, but never past a later one, as a connection does. */
export function inOrder(timing: Timing): (deliver: () => void) => void {
  let last: Promise<unknown> = Promise.resolve();
  return (deliver) => {
    last = timing.track(Promise.all([last, timing.delay()]).then(deliver));
  };
}

/** Work that is still going after this long is waiting on something, and stops holding others up. */
const HOLD_MS = 1000;

interface Place {
  readonly takenAt: number;
}

/** Lets a crowd through a few at a time, so that one commit doesn't start a render for every viewer at once. */
export class Gate {
  readonly #width: number;
  /** Oldest first. */
  readonly #taken = new Set<Place>();
  readonly #waiting = new Set<(place: Place) => void>();
  /** Runs only while there is a queue, which spares every other request a timer. */
  #timer: NodeJS.Timeout | undefined;

  constructor(width: number) {
    this.#width = width;
  }

  run<T>(work: () => Promise<T>): Promise<T> {
    if (this.#taken.size < this.#width) return this.#hold(this.#take(), work);
    this.#timer ??= setInterval(() => this.#evict(), HOLD_MS / 4).unref();
    return new Promise<Place>((admit) => this.#waiting.add(admit)).then((place) => this.#hold(place, work));
  }

  #take(): Place {
    const place = { takenAt: performance.now() };
    this.#taken.add(place);
    return place;
  }

  async #hold<T>(place: Place, work: () => Promise<T>): Promise<T> {
    try {
      return await work();
    } finally {
      this.#leave(place);
    }
  }

  #leave(place: Place): void {
    if (!this.#taken.delete(place) || !this.#waiting.size) return;
    const [admit] = this.#waiting;
    this.#waiting.delete(admit as (place: Place) => void);
    admit?.(this.#take());
    if (this.#waiting.size) return;
    clearInterval(this.#timer);
    this.#timer = undefined;
  }

  #evict(): void {
    const overdue = performance.now() - HOLD_MS;
    for (const place of [...this.#taken]) if (place.takenAt <= overdue) this.#leave(place);
  }
}

import { badOption, overLimit, unknownOption } from "../errors.ts";

export interface Limits {
  /** A request's body, files aside. */
  bodyBytes: number;
  /** The files of one request. */
  uploadBytes: number;
  /** Live components in one page. */
  instances: number;
  /** Open streams in one process. */
  streams: number;
  /** Open streams of one viewer in one process. */
  streamsPerViewer: number;
  /** For one viewer in one process, or for one page when there is no viewer. */
  actionsPerSecond: number;
  /** How long a token lasts. It is renewed while its page is connected. */
  tokenSeconds: number;
}

const DEFAULTS: Limits = {
  bodyBytes: 4 * 2 ** 20,
  uploadBytes: 25 * 2 ** 20,
  instances: 20_000,
  streams: 50_000,
  streamsPerViewer: 100,
  actionsPerSecond: 100,
  tokenSeconds: 7 * 24 * 60 * 60,
};

export function withDefaults(given: Partial<Limits> = {}): Limits {
  const limits = { ...DEFAULTS };
  for (const [key, value] of Object.entries(given)) {
    if (!Object.hasOwn(DEFAULTS, key)) throw unknownOption(`limits.${key}`, Object.keys(DEFAULTS));
    if (value === undefined) continue;
    if (typeof value !== "number" || !(value > 0)) throw badOption(`limits.${key}`, "a number above zero");
    limits[key as keyof Limits] = Math.min(value, Number.MAX_SAFE_INTEGER);
  }
  return limits;
}

/** Counts each sender's actions over one second, then forgets them. */
export class ActionRate {
  readonly #counts = new Map<string, { since: number; count: number }>();

  constructor(readonly perSecond: number) {}

  spend(sender: string): void {
    const now = performance.now();
    // Entries are in the order in which they began.
    for (const [name, { since }] of this.#counts) {
      if (now - since < 1000) break;
      this.#counts.delete(name);
    }
    const entry = this.#counts.get(sender) ?? { since: now, count: 0 };
    this.#counts.set(sender, entry);
    if (++entry.count > this.perSecond) throw overLimit("actionsPerSecond", this.perSecond, 429);
  }
}

import type { SubscribeRequest } from "../src/protocol.ts";
import { Holdings, REQUEST_SIZE } from "./holdings.ts";
import { type Instance, instances, isActive, left, unsettled } from "./instances.ts";
import { read, send } from "./requests.ts";
import { whileBusy } from "./status.ts";

/** How long a change may take to reach the stream's server over the bus. */
const BUS_WAIT_MS = 3000;
const TIMEOUT_MS = 20_000;

/** Keeps one stream's subscriptions equal to the page's instances, one change at a time. */
export class Subscriptions {
  static current: Subscriptions | undefined;

  /** Known once the stream has said hello. */
  stream: string | undefined;
  revision = 0;
  readonly #waiting = new Set(instances.values());
  readonly #gone = new Set<string>();
  readonly #sent = new Set<string>();
  #sending = false;
  #confirm: (() => void) | undefined;
  #confirmed = 0;

  constructor(readonly reopen: () => void) {
    Subscriptions.current = this;
    for (const instance of this.#waiting) instance.watched = false;
  }

  /** The server has exactly what the page has. */
  get settled(): boolean {
    return !this.#sending && !this.#waiting.size && !this.#gone.size;
  }

  /** The next change, or for a new stream, its first subscriptions. */
  take(): SubscribeRequest {
    const holdings = new Holdings();
    const remove = [...this.#gone];
    this.#gone.clear();
    holdings.size = JSON.stringify(remove).length;
    for (const instance of this.#waiting) {
      if (holdings.size > REQUEST_SIZE) break;
      this.#waiting.delete(instance);
      if (!isActive(instance)) continue;
      holdings.add(instance);
      instance.watched = true;
      // The server works a list's edits out afresh from its token.
      instance.deltas = instance.fetching ? instance.deltas : [];
      this.#sent.add(instance.id);
    }
    return { ...holdings.body(), remove };
  }

  note(instance: Instance): void {
    if (!isActive(instance)) {
      this.#waiting.delete(instance);
      // A late reply may bring up one that left long ago, whose id a newer instance has now.
      if (!instances.has(instance.id) && this.#sent.delete(instance.id)) this.#gone.add(instance.id);
    } else if (!instance.watched) {
      this.#waiting.add(instance);
    }
    this.flush();
  }

  confirm(revision: number): void {
    this.#confirmed = revision;
    this.#confirm?.();
  }

  flush(): void {
    if (!this.stream || this.settled || this.#sending) return;
    this.#sending = true;
    whileBusy(Promise.resolve().then(() => this.#send())).then(
      () => {
        this.#sending = false;
        if (Subscriptions.current === this) this.flush();
      },
      () => Subscriptions.current === this && this.reopen(),
    );
  }

  async #send(): Promise<void> {
    if (Subscriptions.current !== this) return;
    const request = { ...this.take(), stream: this.stream, revision: ++this.revision };
    const response = await send("subscribe", request, AbortSignal.timeout(TIMEOUT_MS));
    await read(response);
    if (response.status !== 202 || this.#confirmed === this.revision) return;
    await new Promise<void>((resolve, reject) => {
      this.#confirm = resolve;
      setTimeout(reject, BUS_WAIT_MS);
    });
  }
}

export function startSubscribing(): void {
  for (const changed of [unsettled, left]) changed.on((instance) => Subscriptions.current?.note(instance));
}

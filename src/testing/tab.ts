import { neverIdle, pageClosed } from "../errors/testing.ts";
import type { Destination } from "./navigation.ts";
import type { Network } from "./network.ts";
import type { Peers } from "./peers.ts";
import { type Host, Loaded } from "./window.ts";

const IDLE_SECONDS = 20;

/** Idle for this many turns of the event loop, since a commit takes two to reach a stream. */
const QUIET_TURNS = 3;

/** After this many turns the page is waiting on something slow, and is looked at less often. */
const EAGER_TURNS = 50;

// Taken now, so that waiting goes on under a test runner's fake timers.
const { setImmediate, setTimeout } = globalThis;
const now = performance.now.bind(performance);

/** What the tabs of one browser share. */
export interface Browser {
  readonly peers: Peers;
  readonly network: Network;
  readonly localStorage: object;
  confirm(question: string): boolean;
}

/** Holds one document after another. */
export class Tab implements Host {
  readonly peers: Peers;
  readonly network: Network;
  readonly storage: Host["storage"];
  hidden = false;
  status = 0;
  #loaded: Loaded | undefined;
  /** The URLs of the documents before this one. */
  readonly #earlier: URL[] = [];
  readonly #errors: unknown[] = [];
  #navigation: object | undefined;
  #closed = false;

  constructor(readonly browser: Browser) {
    this.peers = browser.peers;
    this.network = browser.network;
    this.storage = { sessionStorage: new browser.peers.dom.Storage(), localStorage: browser.localStorage };
  }

  get loaded(): Loaded {
    if (this.#closed || !this.#loaded) throw pageClosed();
    return this.#loaded;
  }

  confirm(question: string): boolean {
    return this.browser.confirm(question);
  }

  failed(error: unknown): void {
    this.#errors.push(error);
  }

  navigate(destination: Destination | Promise<Destination>, replace = false): void {
    const navigation = {};
    this.#navigation = navigation;
    const isLatest = (): boolean => this.#navigation === navigation && !this.#closed;
    const load = async (): Promise<void> => {
      const { url, response } = await this.network.follow(...(await destination));
      const text = (await response?.text()) ?? "";
      if (!isLatest() || (response?.status === 204 && this.#loaded)) return;
      if (this.#loaded && !replace) this.#earlier.push(new URL(this.#loaded.window.location.href));
      // Its `pagehide` handlers run at once, and may store what the next page reads.
      const left = this.#loaded?.close();
      this.status = response?.status ?? 0;
      this.#loaded = new Loaded(this, url);
      const isHtml = response?.headers.get("content-type")?.includes("html");
      this.#loaded.show(isHtml ? text : `<pre>${text.replace(/&/g, "&amp;").replace(/</g, "&lt;")}</pre>`);
      await left;
    };
    load()
      .catch((error) => this.failed(error))
      .finally(() => {
        if (isLatest()) this.#navigation = undefined;
      });
  }

  back(): void {
    const { loaded } = this;
    if (loaded.depth) {
      loaded.depth--;
      loaded.window.history.back();
      return;
    }
    const url = this.#earlier.pop();
    if (url) this.navigate([url, {}], true);
  }

  /** Waits until the page has nothing left to do, or with `test`, until that holds. Throws what the page threw. */
  async idle(test = (loaded: Loaded): boolean => loaded.idle): Promise<void> {
    const deadline = now() + IDLE_SECONDS * 1000;
    for (let turn = 0, quiet = 0; quiet < QUIET_TURNS && !this.#closed; turn++) {
      await new Promise((resolve) =>
        quiet || turn < EAGER_TURNS ? setImmediate(resolve) : setTimeout(resolve, 2),
      );
      this.#throwErrors();
      quiet = !this.#navigation && this.#loaded && test(this.#loaded) ? quiet + 1 : 0;
      if (!quiet && now() > deadline)
        throw neverIdle(this.#loaded?.window.location.href ?? "The page", IDLE_SECONDS);
    }
  }

  async close(): Promise<void> {
    if (this.#closed) return;
    this.#closed = true;
    await this.#loaded?.close();
    // So that the server has seen the stream end.
    await new Promise((resolve) => setImmediate(resolve));
    this.#throwErrors();
  }

  #throwErrors(): void {
    const errors = this.#errors.splice(0);
    if (errors.length)
      throw errors.length > 1 ? new AggregateError(errors, "The page threw errors.") : errors[0];
  }
}

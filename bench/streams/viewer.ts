import { request } from "node:http";
import { text } from "node:stream/consumers";
import { setTimeout as pause } from "node:timers/promises";
import { backoff } from "../../client/status.ts";
import { heldIn, openStream, type RawStream } from "../../src/http/stream/page.fixture.ts";
import type { HeldRequest, RenderReply, StreamMessage } from "../../src/protocol.ts";

function exchange(url: string, viewer: string, body?: unknown): Promise<string> {
  const options = { method: body ? "POST" : "GET", agent: false, headers: { cookie: `viewer=${viewer}` } };
  return new Promise((resolve, reject) => {
    request(url, options, (reply) => resolve(text(reply)))
      .on("error", reject)
      .end(JSON.stringify(body));
  });
}

/** One signed-in page with no DOM. It speaks the protocol with the client's own parser and `backoff`. */
export class Viewer {
  /** The latest HTML of each instance that it has fetched. */
  readonly shown = new Map<string, string>();
  /** When it last began an attempt that was greeted, and when it last fetched, from `performance.now()`. */
  connectedAt = 0;
  fetchedAt = 0;
  attempts = 0;
  #stream: RawStream | undefined;
  #left = false;

  private constructor(
    readonly url: string,
    readonly id: string,
    readonly held: HeldRequest,
  ) {}

  static async load(url: string, id: string): Promise<Viewer> {
    return new Viewer(url, id, heldIn(await exchange(url, id)));
  }

  /** One stream, which is not reopened. Resolves to whether it was greeted. */
  connect(): Promise<boolean> {
    const startedAt = performance.now();
    this.attempts++;
    return new Promise((resolve) => {
      const onMessage = (message: StreamMessage): void => {
        if (message.type === "stale") this.#fetch(message.ids).catch(() => this.#stream?.request.destroy());
        if (message.type !== "hello") return;
        this.connectedAt = startedAt;
        resolve(true);
      };
      this.#stream = openStream(this.url, this.held, { viewer: this.id, onMessage });
      this.#stream.closed.then(() => resolve(false));
    });
  }

  /** Reconnects whenever its stream closes, as a page that had been connected for a while would. */
  async stay(): Promise<void> {
    for (let failures = 0; ; failures++) {
      await this.#stream?.closed;
      if (!this.#left) await pause(backoff(failures));
      if (this.#left) return;
      await this.connect();
    }
  }

  leave(): void {
    this.#left = true;
    this.#stream?.request.destroy();
  }

  async #fetch(render: string[]): Promise<void> {
    const reply = await exchange(`${this.url}/_live/fragments`, this.id, { ...this.held, render });
    for (const { id, html = "" } of (JSON.parse(reply) as RenderReply).fragments) this.shown.set(id, html);
    this.fetchedAt = performance.now();
  }
}

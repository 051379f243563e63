// Viewers with no browser, on real sockets, so that thousands fit in one process.
import { Agent, type IncomingMessage, request } from "node:http";
import { text } from "node:stream/consumers";
import { eventParser } from "../../client/event-stream.ts";
import { heldIn } from "../../src/http/stream/page.fixture.ts";
import type { RenderReply, RenderRequest, StreamMessage } from "../../src/protocol.ts";

/** Resolves once the viewer is connected. `show` gets each piece of HTML that it is sent afterwards. */
export type Connect = (browser: Browser, show: (html: string) => void) => Promise<void>;

/** One viewer's connections. Every server gets the same headers, much as Chromium sends them. */
export class Browser {
  readonly headers: Record<string, string>;
  readonly #agent = new Agent({ keepAlive: true });
  #closed = false;

  constructor(
    readonly url: string,
    readonly id: number,
  ) {
    this.headers = {
      "user-agent": "Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 (KHTML, like Gecko) Safari/537.36",
      accept: "*/*",
      "accept-encoding": "gzip, deflate, br",
      "accept-language": "en",
      "sec-fetch-site": "same-origin",
      "sec-fetch-mode": "cors",
      "sec-fetch-dest": "empty",
      referer: `${url}/`,
      cookie: `viewer=${id}`,
    };
  }

  /** With a body, it is a POST. */
  #send(path: string, body?: unknown): Promise<IncomingMessage> {
    const posted = body !== undefined && { "content-type": "application/json", origin: this.url };
    const options = { method: posted ? "POST" : "GET", headers: { ...this.headers, ...posted } };
    return new Promise((resolve, reject) => {
      request(this.url + path, { ...options, agent: this.#agent }, (response) => {
        if (response.statusCode === 200) resolve(response);
        else reject(new Error(`${path} answered ${response.statusCode}.`));
      })
        .on("error", (error) => this.#closed || reject(error))
        .end(JSON.stringify(body));
    });
  }

  async fetch(path: string, body?: unknown): Promise<string> {
    return text(await this.#send(path, body));
  }

  /** Resolves at the first event, which is the server's greeting. */
  async listen(path: string, onData: (data: string) => void, body?: unknown): Promise<void> {
    const response = await this.#send(path, body);
    await new Promise<void>((greet) => {
      let handle: (data: string) => void = () => {
        handle = onData;
        greet();
      };
      response.setEncoding("utf8").on(
        "data",
        eventParser((data) => handle(data)),
      );
    });
  }

  close(): void {
    this.#closed = true;
    this.#agent.destroy();
  }
}

/** Makes the requests that the client does, for a page with one instance. */
export const connectLive: Connect = async (browser, show) => {
  let held = { ...heldIn(await browser.fetch("/")), search: "" };
  const onData = async (data: string): Promise<void> => {
    const message: StreamMessage = JSON.parse(data);
    if (message.type === "share") show(message.html);
    if (message.type !== "stale") return;
    const body: RenderRequest = { ...held, cursor: message.cursor, render: message.ids };
    const reply: RenderReply = JSON.parse(await browser.fetch("/_live/fragments", body));
    const html = reply.fragments[0]?.html ?? "";
    held = { ...held, ...heldIn(html) };
    show(html);
  };
  await browser.listen("/_live/stream", onData, held);
};

const AT_ONCE = 50;
const PATIENCE_MS = 60_000;

/** Viewers of one server, and the last HTML that each was sent. */
export class Crowd {
  readonly #browsers: Browser[] = [];
  readonly #shown: string[] = [];
  #onShow: ((index: number) => void) | undefined;

  constructor(
    readonly url: string,
    readonly connect: Connect,
  ) {}

  async growTo(size: number): Promise<void> {
    const join = async (): Promise<void> => {
      while (this.#browsers.length < size) {
        const index = this.#browsers.length;
        const browser = new Browser(this.url, index + 1);
        this.#browsers.push(browser);
        await this.connect(browser, (html) => {
          this.#shown[index] = html;
          this.#onShow?.(index);
        });
      }
    };
    await Promise.all(Array.from({ length: AT_ONCE }, join));
  }

  /** Resolves when every viewer shows `value`, and rejects if a minute passes in which no more do. */
  allShow(value: string): Promise<void> {
    const waiting = new Set(this.#browsers.keys());
    return new Promise((resolve, reject) => {
      const fail = (): void => reject(new Error(`${waiting.size} viewers were never sent ${value}.`));
      const timer = setTimeout(fail, PATIENCE_MS);
      this.#onShow = (index) => {
        if (this.#shown[index]?.includes(value) && waiting.delete(index)) timer.refresh();
        if (waiting.size) return;
        clearTimeout(timer);
        resolve();
      };
      for (const index of waiting) this.#onShow(index);
    });
  }

  close(): void {
    for (const browser of this.#browsers) browser.close();
  }
}

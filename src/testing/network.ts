import { tooManyRedirects } from "../errors/testing.ts";
import { CookieJar } from "./cookies.ts";

/** A Hono app, or anything else that answers requests. */
export interface App {
  fetch(request: Request): Response | Promise<Response>;
}

export interface Arrival {
  /** Where the redirects ended. */
  url: URL;
  /** Absent when that is another origin. */
  response?: Response;
}

const MOST_REDIRECTS = 20;
const REDIRECTS = [301, 302, 303, 307, 308];

/** What the tabs of one browser share on their way to the app. It opens no socket. */
export class Network {
  readonly cookies = new CookieJar();
  readonly #headers: Headers;

  constructor(
    readonly app: App,
    readonly origin: string,
    headers: HeadersInit | undefined,
  ) {
    this.#headers = new Headers(headers);
    for (const pair of this.#headers.get("cookie")?.split(";") ?? []) this.cookies.set(pair, new URL(origin));
    this.#headers.delete("cookie");
  }

  async follow(start: URL, first: RequestInit): Promise<Arrival> {
    let [url, init] = [start, first];
    for (let count = 0; count <= MOST_REDIRECTS; count++) {
      if (url.origin !== this.origin) return { url };
      const response = await this.#send(url, init);
      const location = response.headers.get("location");
      if (location === null || !REDIRECTS.includes(response.status) || init.redirect === "manual")
        return { url, response };
      if (response.status < 307) init = { signal: init.signal, headers: refererOf(init) };
      url = new URL(location, url);
    }
    throw tooManyRedirects(start.href);
  }

  /** As a page's `fetch`: aborting rejects it, or once it has been answered, ends its body. */
  async fetch(url: URL, init: RequestInit & { signal: AbortSignal }): Promise<Response> {
    const { signal } = init;
    signal.throwIfAborted();
    const { response } = await new Promise<Arrival>((resolve, reject) => {
      signal.addEventListener("abort", () => reject(signal.reason));
      this.follow(url, init).then(resolve, reject);
    });
    if (!response)
      throw new TypeError(`Failed to fetch: only ${this.origin} can be reached from a test page.`);
    if (!response.body || !response.headers.get("content-type")?.startsWith("text/event-stream"))
      return response;
    return new Response(abortable(response.body, signal), response);
  }

  async #send(url: URL, init: RequestInit): Promise<Response> {
    const headers = new Headers(this.#headers);
    for (const [name, value] of new Headers(init.headers)) headers.set(name, value);
    const cookie = this.cookies.get(url);
    if (cookie) headers.set("cookie", cookie);
    if (init.method && init.method !== "GET") {
      headers.set("origin", this.origin);
      headers.set("sec-fetch-site", "same-origin");
    }
    const request = new Request(url.href.replace(/#.*/, ""), { ...init, headers });
    const response = await this.app.fetch(request);
    for (const line of response.headers.getSetCookie()) this.cookies.set(line, url);
    return response;
  }
}

/** All that a redirect to a GET keeps of a request's own headers. */
function refererOf(init: RequestInit): HeadersInit {
  const referer = new Headers(init.headers).get("referer");
  return referer ? { referer } : {};
}

function abortable(body: ReadableStream<Uint8Array>, signal: AbortSignal): ReadableStream<Uint8Array> {
  const reader = body.getReader();
  return new ReadableStream({
    start(controller) {
      signal.addEventListener("abort", () => {
        controller.error(signal.reason);
        // It rejects only if the stream had failed already.
        reader.cancel().catch(() => {});
      });
    },
    async pull(controller) {
      const { done, value } = await reader.read();
      if (signal.aborted) return;
      if (done) controller.close();
      else controller.enqueue(value);
    },
    cancel: (reason) => reader.cancel(reason),
  });
}

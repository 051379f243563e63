import type { Server } from "./servers.fixture.tsx";
import { inOrder, type Timing } from "./timing.fixture.ts";

export interface Surroundings {
  timing: Timing;
  /** Undefined while the chosen server is down. */
  route(): Server | undefined;
  note(text: string): void;
}

const failed = () => new TypeError("Failed to fetch");

/** The network between one browser and the servers. It delays, reorders, loses and cuts. */
export class Line {
  /** All that reached the browser. */
  received = "";
  /** The clicks whose action's reply arrived, and said that it had run. */
  readonly answered = new Set<string>();
  lose: "request" | "reply" | undefined;
  /** Whether any action's request or reply was lost. */
  lossy = false;
  /** Fetches of fragments that have failed since the page was last at rest. */
  failedFetches = 0;
  readonly #streams = new Set<{ server: Server; silent: boolean; cut(silently: boolean): void }>();

  constructor(
    readonly name: string,
    readonly around: Surroundings,
  ) {}

  /** A stream has stopped, and the page has yet to notice. */
  get silent(): boolean {
    return [...this.#streams].some((stream) => stream.silent);
  }

  cut(silently: boolean, server?: Server): void {
    for (const stream of this.#streams) if (!server || stream.server === server) stream.cut(silently);
  }

  fetch(request: Request): Promise<Response> {
    return this.around.timing.track(this.#exchange(request));
  }

  async #exchange(request: Request): Promise<Response> {
    const { timing, route, note } = this.around;
    const kind = request.url.split("/").at(-1);
    const body = kind ? await request.text() : undefined;
    const lose = kind ? this.lose : undefined;
    if (lose) this.lose = undefined;
    const fail = () => {
      note(`${this.name} ${kind} fails`);
      this.lossy ||= kind === "action";
      if (kind === "fragments") this.#awaitRetry();
      return failed();
    };
    note(`${this.name} sends ${kind} ${body}`);
    await timing.delay();
    let server = route();
    // A person whose page doesn't load tries again.
    while (!kind && !server) server = await timing.sleep(50)?.then(route);
    if (!server || lose === "request") throw fail();

    const { method, headers, signal } = request;
    const response = await server.app.fetch(new Request(request.url, { method, headers, signal, body }));
    const isStream = response.headers.get("content-type") === "text/event-stream";
    const text = isStream ? "" : await response.text();
    note(`${this.name} ${kind} is answered ${response.status}`);
    await timing.delay();
    if (kind && (server.killed || lose === "reply")) throw fail();
    if (isStream) return new Response(this.#relay(server, response), response);

    note(`${this.name} gets ${kind} ${text}`);
    this.received += text;
    this.lossy ||= response.status === 503;
    if (kind === "fragments" && !response.ok) this.#awaitRetry();
    if (kind === "action" && response.ok)
      this.answered.add(JSON.parse(body as string).event?.element.data.click);
    return new Response(text, response);
  }

  /** A page seems idle while it backs off, so the longest that it may wait counts as work under way. */
  #awaitRetry(): void {
    this.around.timing.sleep(Math.min(400 * 2 ** this.failedFetches++, 15_000));
  }

  #relay(server: Server, { body }: Response): ReadableStream<Uint8Array> {
    const reader = (body as ReadableStream<Uint8Array>).getReader();
    const later = inOrder(this.around.timing);
    let near: ReadableStreamDefaultController<Uint8Array>;
    const leave = () => {
      reader.cancel().catch(() => {});
      return this.#streams.delete(stream);
    };
    const stream = {
      server,
      silent: false,
      cut(silently: boolean) {
        stream.silent = silently || stream.silent;
        if (!silently && leave()) near.error(failed());
      },
    };
    const deliver = (bytes: Uint8Array | undefined) => {
      if (stream.silent || !this.#streams.has(stream)) return;
      if (!bytes) return leave() && near.close();
      const text = Buffer.from(bytes).toString();
      this.around.note(`${this.name} hears ${text.trim()}`);
      this.received += text;
      near.enqueue(bytes);
    };
    const pump = async () => {
      for (let done = false; !done; ) {
        const next = await reader.read();
        done = next.done;
        later(() => deliver(next.value));
      }
    };
    this.#streams.add(stream);
    return new ReadableStream({
      start(controller) {
        near = controller;
        pump().catch(() => stream.cut(false));
      },
      cancel: () => void leave(),
    });
  }
}

import { Script } from "node:vm";
import type { Request as DomRequest, Response as DomResponse, Window } from "happy-dom";
import { addAsset } from "../component/assets.ts";
import { CLIENT } from "../http/client.generated.ts";
import { Clock } from "./clock.ts";
import { fakeViewport, mendForms, override, type PageWindow, useClock } from "./gaps.ts";
import { type Navigate, takeOverNavigation } from "./navigation.ts";
import type { Network } from "./network.ts";
import type { Peers } from "./peers.ts";
import { addPopovers } from "./popovers.ts";

/** happy-dom loads nothing and goes nowhere by itself. */
export const SETTINGS = {
  disableCSSFileLoading: true,
  disableIframePageLoading: true,
  handleDisabledFileLoadingAsSuccess: true,
  suppressInsecureJavaScriptEnvironmentWarning: true,
  navigation: {
    disableMainFrameNavigation: true,
    disableChildFrameNavigation: true,
    disableChildPageNavigation: true,
    disableFallbackToSetURL: true,
  },
};

/** What a window needs of the tab that it is in. */
export interface Host {
  readonly peers: Peers;
  readonly network: Network;
  readonly storage: { sessionStorage: object; localStorage: object };
  readonly hidden: boolean;
  confirm(question: string): boolean;
  navigate: Navigate;
  /** An error that nothing in the page caught. */
  failed(error: unknown): void;
}

const CLIENT_NAME = addAsset("js", CLIENT).name;
const IMPORT = "honoLiveImport";
const HANDLE = new Script('window[Symbol.for("hono-live")]');

let client: Script | undefined;

/** One loaded document, with the client running in it. */
export class Loaded {
  readonly window: PageWindow;
  readonly clock = new Clock();
  readonly scrollTo: (element: Element) => void;
  /** Requests that have not been answered, and scripts that are loading. */
  waiting = 0;
  /** History entries within this document, which Back undoes first. */
  depth = 0;
  readonly #dom: Window;
  #client: { isIdle(): boolean } | undefined;
  readonly #requests = new Set<AbortController>();

  constructor(
    readonly host: Host,
    url: URL,
  ) {
    const interceptor = {
      beforeAsyncRequest: ({ request }: { request: DomRequest }) => this.#intercept(request),
    };
    this.#dom = new host.peers.dom.Window({
      url: url.href,
      console,
      settings: { ...SETTINGS, fetch: { interceptor } },
    });
    const window = this.#dom as unknown as PageWindow;
    this.window = window;
    this.scrollTo = fakeViewport(window);
    useClock(window, this.clock, (error) => host.failed(error));
    mendForms(window);
    addPopovers(window);
    override(window, {
      ...host.storage,
      confirm: (question: string) => host.confirm(question),
      fetch: (target: RequestInfo | URL, init?: RequestInit) => this.#count(this.#fetch(target, init)),
      [IMPORT]: (path: string) => this.#count(this.#import(path)),
    });
    window.addEventListener("error", (event) => host.failed(event.error));
    const here = (): URL => new URL(window.location.href);
    Object.defineProperties(window.document, {
      hidden: { get: () => host.hidden },
      visibilityState: { get: () => (host.hidden ? "hidden" : "visible") },
      cookie: {
        get: () => host.network.cookies.get(here(), true),
        set: (line: string) => host.network.cookies.set(line, here()),
      },
    });
    takeOverNavigation(window, host.navigate.bind(host), () => this.depth++);
  }

  /** Parses the page, and starts the client if the page asks for it. No other script of the page's is run. */
  show(html: string): void {
    const { document } = this.window;
    document.write(html);
    const tag = document.querySelector(`script[src$="/assets/${CLIENT_NAME}"]`);
    if (!tag) return;
    // Node's `import()` would look for a file.
    client ??= new Script(CLIENT.replace(/\bimport\(/g, `${IMPORT}(`), { filename: "hono-live/client" });
    override(document, { currentScript: tag });
    client.runInContext(this.#dom);
    // A context's symbols can't be seen from outside it.
    this.#client = HANDLE.runInContext(this.#dom);
    Reflect.deleteProperty(document, "currentScript");
  }

  get idle(): boolean {
    // A hidden page stays "connecting", and so is never idle by the client's account.
    return !this.waiting && (this.host.hidden || (this.#client?.isIdle() ?? true));
  }

  async close(): Promise<void> {
    this.window.dispatchEvent(new this.window.Event("pagehide"));
    this.clock.stop();
    // As in a browser, what was waiting for a reply never goes on.
    override(this.window, { fetch: () => new Promise(() => {}) });
    for (const request of this.#requests) request.abort();
    await this.#dom.happyDOM.close();
  }

  #count<T>(work: Promise<T>): Promise<T> {
    this.waiting++;
    return work.finally(() => this.waiting--);
  }

  async #fetch(target: RequestInfo | URL, init: RequestInit = {}): Promise<Response> {
    const { Blob, FormData, Request } = this.host.peers.dom;
    // Node would send these as "[object Object]". happy-dom's Request knows how to write them.
    if (target instanceof Request || init.body instanceof FormData || init.body instanceof Blob)
      return this.#sendDomRequest(new this.#dom.Request(target as never, init as never));
    return this.#send(String(target), init);
  }

  async #sendDomRequest(request: DomRequest): Promise<Response> {
    const body = request.body ? await request.arrayBuffer() : undefined;
    const headers = [...request.headers] as [string, string][];
    const signal = request.signal as unknown as AbortSignal;
    return this.#send(request.url, { method: request.method, headers, body, signal });
  }

  async #send(target: string, init: RequestInit): Promise<Response> {
    const request = new AbortController();
    if (init.signal?.aborted) request.abort(init.signal.reason);
    init.signal?.addEventListener("abort", () => request.abort(init.signal?.reason));
    this.#requests.add(request);
    try {
      const url = new URL(target, this.window.location.href);
      return await this.host.network.fetch(url, { ...init, signal: request.signal });
    } finally {
      this.#requests.delete(request);
    }
  }

  /** Uploads and modules come through happy-dom's own `fetch`. */
  async #intercept(request: DomRequest): Promise<DomResponse> {
    const response = await this.#count(this.#sendDomRequest(request));
    const init = { status: response.status, headers: [...response.headers] };
    return new this.#dom.Response(Buffer.from(await response.arrayBuffer()), init);
  }

  /** A component's script. happy-dom gives `import()` to the scripts that it runs itself. */
  async #import(path: string): Promise<object> {
    const { document } = this.window;
    const { settings } = this.#dom.happyDOM;
    const script = document.createElement("script");
    script.textContent = `window.${IMPORT}.loading = import(${JSON.stringify(path)});`;
    settings.enableJavaScriptEvaluation = true;
    document.head.append(script);
    script.remove();
    try {
      return await (Reflect.get(this.window, IMPORT) as { loading: Promise<object> }).loading;
    } catch (error) {
      if (!this.#dom.closed) this.host.failed(error);
      return {};
    }
  }
}

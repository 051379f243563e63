import type { waitForOptions } from "@testing-library/dom";
import { badOption } from "../errors.ts";
import { type Browser, Tab } from "./tab.ts";
import * as user from "./user.ts";
import { type Queries, queriesOf, withoutMarkers } from "./view.ts";

/**
 * An open page. Each step resolves once the page has had its replies. What comes by the stream takes a
 * moment longer: wait for it with a `findBy…` query or `waitFor`.
 */
export interface Page extends Queries {
  /** The document as it is now, without tokens and instance ids. */
  readonly html: string;
  /** The current document. Each navigation makes a new one. */
  readonly document: Document;
  /** Its window, which is happy-dom's. */
  readonly window: Window & typeof globalThis;
  /** Where the page is now, after any redirects. */
  readonly url: URL;
  /** The HTTP status of the document. It is 0 after leaving for another origin, which is never contacted. */
  readonly status: number;
  /** Clicks. Links, labels, checkboxes and submit buttons act as in a browser. */
  click(element: Element): Promise<void>;
  /** Types at the end of a field, key by key. `\n` is Enter. */
  type(field: Element, text: string): Promise<void>;
  /** Replaces a field's text, and fires `input` and `change` once. */
  fill(field: Element, text: string): Promise<void>;
  /** Presses a key, such as "Escape" or "Ctrl+Enter". */
  press(element: Element, key: string): Promise<void>;
  /** Chooses options by value or text. */
  select(select: Element, ...choices: string[]): Promise<void>;
  /** Picks files in a file input. */
  upload(input: Element, ...files: File[]): Promise<void>;
  /** Submits a form, or the form that a control is in. A submit button sends its own name and value. */
  submit(element: Element): Promise<void>;
  /** Brings an element into view, for `on("visible", …)`. */
  scrollTo(element: Element): Promise<void>;
  /** Runs the page's timers of the next `milliseconds` now, such as those of `every`. */
  advance(milliseconds: number): Promise<void>;
  /** Puts the tab in the background, where it has no stream. */
  hide(): Promise<void>;
  /** Brings the tab back, and waits for it to catch up. */
  show(): Promise<void>;
  /** Loads a page of the app in this tab. */
  goto(path: string): Promise<void>;
  /** Loads this page again. The tab keeps its storage. */
  reload(): Promise<void>;
  /** Presses Back. On the first page it does nothing. */
  back(): Promise<void>;
  /** Opens another tab of the same browser, with the same cookies. */
  open(path: string): Promise<Page>;
  /** Retries `check` until it stops throwing. */
  waitFor<T>(check: () => T | Promise<T>, options?: waitForOptions): Promise<T>;
  /** Waits until the page has nothing queued or in flight. */
  idle(): Promise<void>;
  /** Ends the page's stream and timers. Safe to call twice. */
  close(): Promise<void>;
}

export async function openPage(browser: Browser, url: URL): Promise<Page> {
  const tab = new Tab(browser);
  tab.navigate([url, {}]);
  try {
    await tab.idle();
  } catch (error) {
    await tab.close();
    throw error;
  }
  return pageOf(tab);
}

function pageOf(tab: Tab): Page {
  const body = (): HTMLElement => tab.loaded.window.document.body;
  const resolve = (path: string): URL => {
    const { href, origin } = tab.loaded.window.location;
    // After a redirect to a sign-in provider, say, a test comes back by a path.
    return new URL(path, origin === tab.network.origin ? href : tab.network.origin);
  };
  const step =
    <Args extends unknown[]>(act: (...args: Args) => unknown) =>
    async (...args: Args): Promise<void> => {
      // Throws if the page is closed.
      body();
      await act(...args);
      await tab.idle();
    };
  const setHidden = (hidden: boolean): void => {
    const { window } = tab.loaded;
    tab.hidden = hidden;
    window.document.dispatchEvent(new window.Event("visibilitychange", { bubbles: true }));
  };
  return {
    ...queriesOf(tab.peers, body),
    get html() {
      return withoutMarkers(body().ownerDocument.documentElement).outerHTML;
    },
    get document() {
      return body().ownerDocument;
    },
    get window() {
      return tab.loaded.window;
    },
    get url() {
      return new URL(tab.loaded.window.location.href);
    },
    get status() {
      return tab.status;
    },
    click: step(user.click),
    type: step(user.type),
    fill: step(user.fill),
    press: step(user.press),
    select: step((element: Element, ...choices: string[]) => user.select(element, choices)),
    upload: step((element: Element, ...files: File[]) => user.upload(element, files)),
    submit: step(user.submit),
    scrollTo: step((element: Element) => tab.loaded.scrollTo(element)),
    async advance(milliseconds) {
      if (!(Number.isFinite(milliseconds) && milliseconds >= 0))
        throw badOption("advance(milliseconds)", "a number that is not negative");
      // Not the client's own idleness: that would wait out a debounce which is not yet due.
      await tab.loaded.clock.advance(milliseconds, () => tab.idle((loaded) => !loaded.waiting));
    },
    hide: step(() => setHidden(true)),
    show: step(() => setHidden(false)),
    goto: step((path: string) => tab.navigate([resolve(path), {}])),
    reload: step(() => tab.loaded.window.location.reload()),
    back: step(() => tab.back()),
    open: async (path) => openPage(tab.browser, resolve(path)),
    waitFor: (check, options) => tab.peers.library.waitFor(check, { container: body(), ...options }),
    idle: step(() => {}),
    close: () => tab.close(),
  };
}

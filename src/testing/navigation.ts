import { submission } from "./forms.ts";
import { override, type PageWindow } from "./gaps.ts";

/** A request for a document. */
export type Destination = [url: URL, init: RequestInit];

/** Loads another document in the tab. With `replace`, Back skips this one. */
export type Navigate = (destination: Destination | Promise<Destination>, replace?: boolean) => void;

/** The targets of a link that mean this tab. */
const THIS_TAB = ["_self", "_parent", "_top"];

const withoutHash = (href: string): string => href.replace(/#.*/, "");

/** Hands a window's links, plain forms and `location` to `navigate`. `pushed` hears of each step within the document. */
export function takeOverNavigation(window: PageWindow, navigate: Navigate, pushed: () => void): void {
  const { location, history } = window;
  const href = Object.getOwnPropertyDescriptor(Object.getPrototypeOf(location), "href")?.get;
  const referred = (init: RequestInit): RequestInit => ({
    ...init,
    headers: { referer: withoutHash(location.href) },
  });
  const go = (target: string | URL, replace = false): void => {
    const url = new URL(target, location.href);
    if (url.href.includes("#") && withoutHash(url.href) === withoutHash(location.href)) {
      if (url.hash !== location.hash) pushed();
      location.hash = url.hash;
    } else if (/^https?:$/.test(url.protocol)) {
      navigate([url, referred({})], replace);
    }
  };
  Object.defineProperty(location, "href", { get: href, set: go });
  override(location, {
    assign: (target: string | URL) => go(target),
    replace: (target: string | URL) => go(target, true),
    reload: () => navigate([new URL(location.href), {}], true),
  });
  // This is how happy-dom follows a link.
  override(window, { open: (target: string, name = "") => THIS_TAB.includes(name) && go(target) });
  const push = history.pushState.bind(history);
  const pushState: History["pushState"] = (...args) => {
    push(...args);
    pushed();
  };
  override(history, { pushState });
  window.addEventListener("submit", (event) => {
    const form = event.target as HTMLFormElement;
    const method = event.submitter?.getAttribute("formmethod") ?? form.getAttribute("method");
    if (event.defaultPrevented || method === "dialog") return;
    event.preventDefault();
    navigate(submission(form, event.submitter).then(([url, init]) => [url, referred(init)]));
  });
}

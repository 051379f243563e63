import { LiveError } from "../errors.ts";

export const missingPeer = (name: string, cause: unknown): LiveError =>
  new LiveError(
    "missing-peer",
    `hono-live/testing needs ${name}. Install it with: npm install --save-dev happy-dom @testing-library/dom`,
    undefined,
    { cause },
  );

export const listNeedsLive = (): LiveError =>
  new LiveError(
    "list-needs-live",
    "LiveList reads its rows from the app's database. Pass the app's own: renderComponent(jsx, { live }).",
  );

export const tooManyRedirects = (url: string): LiveError =>
  new LiveError(
    "too-many-redirects",
    `${url} redirects in a loop. Check the app's sign-in guard, and the cookie that the test sends.`,
  );

export const pageClosed = (): LiveError =>
  new LiveError("page-closed", "This page is closed. Open another with visit().");

export const neverIdle = (url: string, seconds: number): LiveError =>
  new LiveError(
    "never-idle",
    `${url} is still busy after ${seconds} seconds. An action or a render may be waiting on something, or fake timers may be holding a debounce. To look at a page meanwhile, don't await the step.`,
  );

export const cannot = (step: string, element: Element | null | undefined, why: string): LiveError =>
  new LiveError("bad-step", `Can't ${step} ${element ? `<${element.localName}>` : String(element)}: ${why}.`);

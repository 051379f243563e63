import type { Page } from "playwright-core";
import { expect, onTestFinished, vi } from "vitest";
import { type AppOptions, createApp } from "../../support/app.tsx";
import { listen, type OpenOptions, open } from "../harness.ts";

export interface Latch {
  /** Settles when something is waiting at it. */
  reached: Promise<void>;
  wait(): Promise<void>;
  release(): void;
}

/** Holds whatever waits at it until it is released, or the test ends. */
export function latch(): Latch {
  let reach = () => {};
  let release = () => {};
  const reached = new Promise<void>((resolve) => {
    reach = resolve;
  });
  const released = new Promise<void>((resolve) => {
    release = resolve;
  });
  onTestFinished(release);
  const wait = () => {
    reach();
    return released;
  };
  return { reached, wait, release };
}

type Route = "action" | "fragments";

/** Serves an app and opens its page, with a middleware that counts requests and can hold them. */
export async function stage(options: AppOptions & { path?: string }, browser?: OpenOptions) {
  const { path = "/", setup, ...rest } = options;
  const sent = { action: 0, fragments: 0 };
  const holds = new Map<string, Latch[]>();
  const { app, live, errors } = createApp({
    ...rest,
    setup(app) {
      app.use("/_live/:route{action|fragments}", async (c, next) => {
        const route = c.req.param("route") as Route;
        sent[route]++;
        const [before, after] = [holds.get(`${route} request`)?.shift(), holds.get(route)?.shift()];
        await before?.wait();
        await next();
        await after?.wait();
      });
      setup?.(app);
    },
  });
  /** Holds the route's next reply, after the server has made it; or its next request, before the server sees it. */
  const hold = (what: Route | `${Route} request`) => {
    const held = latch();
    holds.set(what, [...(holds.get(what) ?? []), held]);
    return held;
  };
  const { url, stop } = await listen(app);
  return { page: await open(url + path, browser), url, stop, live, errors, sent, hold };
}

export const value = (page: Page, selector: string) => expect.poll(() => page.inputValue(selector));

export const attribute = (page: Page, selector: string, name: string) =>
  expect.poll(() => page.getAttribute(selector, name));

/** Clicks in one task, so that no reply can arrive in between. */
export const clickAtOnce = (page: Page, ...selectors: string[]) =>
  page.evaluate((all) => {
    for (const selector of all) document.querySelector<HTMLElement>(selector)?.click();
  }, selectors);

/** Stops the page's timers, which `page.clock.runFor` then moves on. The clock must have been installed. */
export const pauseClock = (page: Page) =>
  // On a loaded machine the moment may have passed by the time it is asked for, which throws.
  vi.waitFor(async () => page.clock.pauseAt((await page.evaluate(() => Date.now())) + 5000), 30_000);

export const TOAST = "[role=alert]";

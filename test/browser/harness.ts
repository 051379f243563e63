import type { Server } from "node:http";
import type { AddressInfo } from "node:net";
import { serve } from "@hono/node-server";
import type { Browser, BrowserContextOptions, Page } from "playwright-core";
import { expect, onTestFinished } from "vitest";
import { launchChromium } from "./chromium.ts";

/** One for all the files that a worker runs. Playwright closes it when the worker is told to end. */
let browser: Promise<Browser> | undefined;

/** Serves an app on a free loopback port until the test ends. `app.fetch` is looked up for each request. */
export async function listen(
  app: { fetch(request: Request, env: never): Response | Promise<Response> },
  port = 0,
) {
  const server = await new Promise<Server>((resolve) => {
    const fetch = (request: Request, env: unknown) => app.fetch(request, env as never);
    const started = serve({ fetch, port, hostname: "127.0.0.1" }, () => resolve(started as Server));
  });
  const stop = () =>
    new Promise<void>((resolve) => {
      server.close(() => resolve());
      server.closeAllConnections();
    });
  onTestFinished(stop);
  const address = server.address() as AddressInfo;
  return { url: `http://127.0.0.1:${address.port}`, port: address.port, server, stop };
}

export interface OpenOptions extends BrowserContextOptions {
  /** The `viewer` cookie, which `createApp` reads. */
  viewer?: string;
  /** Don't wait for the client. */
  plain?: boolean;
  /** Allows `page.route`, and so turns the HTTP cache off. */
  routes?: boolean;
  /** Runs before the page is loaded. */
  before?: (page: Page) => unknown;
}

/** Opens a page in a browser profile of its own. An uncaught error or a CSP violation in it fails the test. */
export async function open(url: string, { viewer, plain, routes, before, ...options }: OpenOptions = {}) {
  browser ??= launchChromium();
  const context = await (await browser).newContext(options);
  context.setDefaultTimeout(15_000);
  const faults: string[] = [];
  context.on("weberror", (error) => faults.push(error.error().stack ?? error.error().message));
  context.on("console", (message) => {
    if (/Content.Security.Policy/i.test(message.text())) faults.push(message.text());
  });
  onTestFinished(async () => {
    await context.close();
    expect(faults).toEqual([]);
  });
  if (viewer) await context.addCookies([{ name: "viewer", value: viewer, url: new URL(url).origin }]);
  // Interception that starts on a loaded page can miss its next request, even once `page.route` has resolved.
  // A route that matches nothing keeps it on from the start.
  if (routes)
    await context.route(
      () => false,
      () => {},
    );
  const page = await context.newPage();
  if (!routes)
    page.route = () => Promise.reject(new Error("To use page.route, open the page with `routes: true`."));
  await before?.(page);
  await page.goto(url);
  if (!plain && options.javaScriptEnabled !== false) await idle(page);
  return page;
}

/** Waits until the client is not connecting and has nothing queued or in flight. */
export async function idle(page: Page) {
  const isIdle = () => page.evaluate(() => window[Symbol.for("hono-live")]?.isIdle()).catch(() => false);
  await expect.poll(isIdle, { message: "the page should become idle" }).toBe(true);
}

export const status = (page: Page) => page.locator("html").getAttribute("data-live");

/** `await text(page, "h1").toBe("Tasks")` waits for it. */
export const text = (page: Page, selector: string) =>
  expect.poll(() => page.locator(selector).first().textContent());

/** The same for the texts of all that match. */
export const texts = (page: Page, selector: string) =>
  expect.poll(() => page.locator(selector).allTextContents());

/** Headless pages are always visible, so this tells the page what a browser would. */
export function setHidden(page: Page, hidden: boolean) {
  return page.evaluate((value) => {
    Object.defineProperty(document, "hidden", { value, configurable: true });
    Object.defineProperty(document, "visibilityState", {
      value: value ? "hidden" : "visible",
      configurable: true,
    });
    document.dispatchEvent(new Event("visibilitychange"));
  }, hidden);
}

import type { Frame, Page } from "playwright-core";
import { beforeAll, expect, onTestFinished } from "vitest";
import { sessionOf } from "../../../demo/app.fixture.ts";
import { app } from "../../../demo/app.tsx";
import { buildDemoCss } from "../../../scripts/build-demo-css.js";
import { idle, listen, type OpenOptions, open } from "../harness.ts";
import { violations } from "../kit/axe.fixture.ts";

beforeAll(buildDemoCss);

interface Options extends OpenOptions {
  /** Chromium logs every failed request. This matches those that the test means to cause. */
  expected?: RegExp;
}

/** Opens a page of the demo, signed in as a sample user. Anything that it logs as a warning or worse fails the test. */
export async function openAs(
  userId: number | undefined,
  path: string,
  { expected, ...options }: Options = {},
) {
  const { url } = await listen(app);
  const logged: string[] = [];
  const page = await open(url + path, {
    reducedMotion: "reduce",
    ...options,
    async before(page) {
      page.on("console", (message) => {
        if (/error|warning/.test(message.type()) && !expected?.test(message.text()))
          logged.push(message.text());
      });
      page.on("dialog", (dialog) => dialog.accept());
      if (userId) await page.context().addCookies([{ name: "demo_session", value: sessionOf(userId), url }]);
      await options.before?.(page);
    },
  });
  onTestFinished(() => expect(logged).toEqual([]));
  return page;
}

export async function go(page: Page, path: string) {
  await page.goto(new URL(path, page.url()).href);
  await idle(page);
}

export const button = (page: Page | Frame, name: string | RegExp) =>
  page.getByRole("button", { name, exact: true });

/** Runs axe-core on a light desktop and on a dark phone, where nothing may stick out sideways. */
export async function audit(page: Page) {
  for (const [colorScheme, width] of [
    ["dark", 320],
    ["light", 1280],
  ]) {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 800 });
    const where = `${page.url()}, ${colorScheme}`;
    expect(await violations(page), where).toEqual([]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth), where).toBe(width);
  }
}

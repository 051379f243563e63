import type { Browser } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { launchChromium } from "../chromium.ts";
import type { Visit } from "./stage.fixture.tsx";

/** One tab for a whole file, since each test has an origin of its own. A page error or a CSP violation fails the test. */
export function inChromium(): Visit {
  let browser: Browser;
  let page: Awaited<ReturnType<Visit>>;
  const faults: string[] = [];
  beforeAll(async () => {
    browser = await launchChromium();
    page = await browser.newPage();
    page.setDefaultTimeout(15_000);
    page.on("pageerror", (error) => faults.push(error.stack ?? error.message));
    page.on("console", (message) => {
      if (message.type() === "error" && /Content.Security.Policy|hono-live/i.test(message.text()))
        faults.push(message.text());
    });
  });
  afterAll(() => browser.close());
  return async (url) => {
    onTestFinished(() => expect(faults.splice(0)).toEqual([]));
    await page.goto(url);
    return page;
  };
}

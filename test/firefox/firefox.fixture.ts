import { type Browser, launch, type Page } from "puppeteer-core";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { findProgram } from "../../scripts/system-packages.js";
import type { Visit } from "../browser/patching/stage.fixture.tsx";

/** One Firefox tab for a whole file, over WebDriver BiDi. An uncaught error in the page fails the test. */
export function inFirefox(): Visit {
  let browser: Browser;
  let page: Page;
  const faults: string[] = [];
  beforeAll(async () => {
    const executablePath = findProgram("firefox-esr", "firefox");
    if (!executablePath) throw new Error("Firefox was not found. Run `npm run test:surroundings`.");
    browser = await launch({ browser: "firefox", executablePath, timeout: 120_000 });
    page = await browser.newPage();
    page.on("pageerror", (error) => faults.push(String(error)));
  }, 180_000);
  afterAll(() => browser?.close());
  return async (url) => {
    onTestFinished(() => expect(faults.splice(0)).toEqual([]));
    await page.goto(url);
    return page as never;
  };
}

import { chromium } from "playwright-core";
import { expect, onTestFinished, test } from "vitest";
import { findChromium } from "../../../scripts/system-packages.js";
import { deferred, serveBoard } from "./board.fixture.tsx";

test("a page restored by Back reconnects, catches up and has nothing pending", async () => {
  // Playwright turns the cache off unless told otherwise.
  const browser = await chromium.launch({
    executablePath: findChromium(),
    ignoreDefaultArgs: ["--disable-back-forward-cache"],
  });
  onTestFinished(() => browser.close());
  const setup = (app) => app.get("/elsewhere", (c) => c.html("<h1>Elsewhere</h1>"));
  const { url, live, control, rename } = await serveBoard({ setup });
  const page = await browser.newPage();
  await page.goto(url);
  // Playwright loses track of a page that comes out of the cache, so this goes round it.
  const devtools = await page.context().newCDPSession(page);
  const run = async (expression) =>
    (await devtools.send("Runtime.evaluate", { expression, returnByValue: true }).catch(() => {}))?.result
      .value;
  const value = (expression) => expect.poll(() => run(expression));
  const first = (selector) => `document.querySelector("${selector}")`;
  await run("window.restored = 0; addEventListener('pageshow', (event) => restored += event.persisted)");

  for (const [visit, answered] of [
    [1, true],
    [2, false],
  ]) {
    await expect.poll(() => live.stats().streams).toBe(1);
    const held = deferred();
    control.hold = held.promise;
    await run(`${first(".vote")}.click()`);
    await expect.poll(() => control.started).toBe(visit);
    await value(`${first(".vote")}.ariaBusy`).toBe("true");
    await run("location.assign('/elsewhere')");
    await value("location.pathname").toBe("/elsewhere");
    await expect.poll(live.stats).toEqual({ streams: 0, subscriptions: 0 });
    if (answered) held.resolve();
    rename(`Changed ${visit}`);

    await run("history.back()");
    await value("window.restored").toBe(visit);
    await value(`${first("h2")}.textContent`).toBe(`Changed ${visit}`);
    await value(first("[aria-busy],:disabled,[role=alert]")).toBe(null);
    held.resolve();
    await value(`${first(".vote")}.textContent`).toBe(String(visit));
  }
  expect(control.started).toBe(2);
}, 60_000);

import { eq } from "drizzle-orm";
import { compress } from "hono/compress";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { startRelay } from "../../services/index.ts";
import { tasks } from "../../support/database.ts";
import { idle, listen, open, setHidden, text, texts } from "../harness.ts";
import { deferred, serveBoard, state } from "./board.fixture.tsx";

/** Notes each value of `data-live`, and counts the heartbeats that the page reads. */
const watch = (page) =>
  page.addInitScript(() => {
    Object.assign(window, { states: [], beats: 0 });
    new MutationObserver(() => {
      const { live } = document.documentElement.dataset;
      if (live !== window.states.at(-1)) window.states.push(live);
    }).observe(document, { subtree: true, attributeFilter: ["data-live"] });
    const { parse } = JSON;
    JSON.parse = (json) => {
      if (json.startsWith('{"type":"beat"')) window.beats++;
      return parse(json);
    };
  });

async function withClock(page) {
  await watch(page);
  await page.clock.install();
}

describe.each([
  ["Node's response", false],
  ["a ReadableStream", true],
])("over %s", (_, portable) => {
  test("with compression on, patches arrive, and a hidden tab lets go and catches up when it is shown", async () => {
    const setup = (app) => app.use(compress({ threshold: 0 }));
    const { url, live, db, rename } = await serveBoard({ portable, setup });
    const page = await open(url);
    rename("Draft");
    await texts(page, "h2").toEqual(["Draft", "Review"]);

    await setHidden(page, true);
    await expect.poll(live.stats).toEqual({ streams: 0, subscriptions: 0 });
    await db.insert(tasks).values({ title: "Ship" });
    rename("Proofread", 2);
    await db.delete(tasks).where(eq(tasks.id, 1));
    for (const hidden of [false, true, false, true, false]) await setHidden(page, hidden);
    await texts(page, "h2").toEqual(["Proofread", "Ship"]);
    await expect.poll(live.stats).toEqual({ streams: 1, subscriptions: 3 });

    // More changes than the server remembers, of which the first is the one that matters.
    await setHidden(page, true);
    await expect.poll(() => live.stats().streams).toBe(0);
    rename("Sail", 3);
    for (let count = 0; count < 21_000; count++) live.broadcast("elsewhere");
    await setHidden(page, false);
    await texts(page, "h2").toEqual(["Proofread", "Sail"]);
  });

  test("data-live goes through its four values, and the page catches up after each outage", async () => {
    const board = await serveBoard({ portable });
    const page = await open(board.url, { before: watch });
    await board.stop();
    await state(page).toBe("offline");
    board.rename("While the server was away");
    await listen(board, board.port);
    await text(page, "h2").toBe("While the server was away");

    await page.context().setOffline(true);
    await state(page).toBe("offline");
    board.rename("While the network was away");
    await page.context().setOffline(false);
    await text(page, "h2").toBe("While the network was away");

    await page.evaluate(() => addEventListener("live:outdated", (event) => event.preventDefault()));
    await board.deploy({ version: "2" });
    await state(page).toBe("outdated");
    const states = await page.evaluate(() => window.states);
    expect(states[0]).toBe("connecting");
    expect(states.filter((value) => value !== "connecting").join(" ")).toBe(
      "connected offline connected offline connected outdated",
    );
  });
});

test("eight tabs and then eight links load over HTTP/1.1, with one stream for the tab in view", async () => {
  const { url, live } = await serveBoard({ extra: (c) => <a href={`${c.req.path}x`}>Next</a> });
  const tabs = [await open(url)];
  for (let count = 1; count <= 8; count++) {
    const tab = tabs.at(-1);
    await tab.click(".vote");
    await text(tab, ".vote").toBe(String(count));
    if (count === 8) break;
    await setHidden(tab, true);
    tabs.push(await tab.context().newPage());
    await tabs.at(-1).goto(url);
  }
  const last = tabs.at(-1);
  for (let count = 1; count <= 8; count++) {
    await last.click("a");
    await last.waitForURL(`${url}/${"x".repeat(count)}`);
    await idle(last);
  }
  await expect.poll(live.stats).toEqual({ streams: 1, subscriptions: 3 });
  await setHidden(tabs[0], false);
  await text(tabs[0], ".vote").toBe("8");
}, 90_000);

test("seven frames in view over HTTP/1.1 all load, act and stay current, by taking turns", async () => {
  const frames = (count) =>
    `<link rel="icon" href="/favicon.ico">${'<iframe src="/"></iframe>'.repeat(count)}`;
  const board = await serveBoard({ setup: (app) => app.get("/wall", (c) => c.html(frames(7))) });
  const page = await open(`${board.url}/wall`, { plain: true });
  const shown = (selector) => {
    const read = (frame) => frame.textContent(selector);
    return expect.poll(() => Promise.all(page.mainFrame().childFrames().map(read)), { timeout: 30_000 });
  };
  await expect.poll(() => board.live.stats().streams).toBe(5);
  await page.frames().at(-1).click(".vote");
  await shown(".vote").toEqual(Array(7).fill("1"));

  // With five left, each has a stream again.
  await page.evaluate(() => {
    for (const frame of [...document.querySelectorAll("iframe")].slice(0, 2)) frame.remove();
  });
  board.rename("For five");
  await shown("h2").toEqual(Array(5).fill("For five"));
  const waiting = () => page.evaluate(async () => (await navigator.locks.query()).pending.length);
  await expect.poll(async () => [board.live.stats().streams, await waiting()]).toEqual([5, 0]);
}, 60_000);

test("a write between the render and the stream is not missed, and a page with nothing live has no stream", async () => {
  const gate = deferred();
  const setup = (app) => app.use("/_live/stream", (_, next) => gate.promise.then(next));
  const { url, live, rename } = await serveBoard({ setup });
  const page = await open(url, { plain: true });
  await state(page).toBe("connecting");
  rename("In between");
  gate.resolve();
  await text(page, "h2").toBe("In between");
  await page.evaluate(() => document.querySelector("ul").remove());
  await expect.poll(() => live.stats().streams).toBe(0);
});

test("heartbeats keep a quiet stream, and one that goes dead is replaced, with what was waiting on it", async () => {
  vi.useFakeTimers({ toFake: ["setInterval", "clearInterval"] });
  onTestFinished(() => vi.useRealTimers());
  const board = await serveBoard();
  // So that no idle connection is frozen, for the next stream to be sent on.
  board.server.prependListener("request", (_, reply) => reply.setHeader("connection", "close"));
  const relay = await startRelay(board.url);
  onTestFinished(() => relay.stop());
  const page = await open(relay.url, { before: withClock });
  for (let beats = 1; beats <= 4; beats++) {
    await page.clock.runFor(15_000);
    vi.advanceTimersByTime(15_000);
    await expect.poll(() => page.evaluate(() => window.beats)).toBeGreaterThanOrEqual(beats);
  }
  expect(await page.evaluate(() => window.states)).toEqual(["connecting", "connected"]);

  const held = deferred();
  board.control.hold = held.promise;
  await page.click(".vote");
  await expect.poll(() => board.control.started).toBe(1);
  relay.freeze();
  held.resolve();
  board.rename("Behind a dead connection", 2);
  await page.clock.runFor(40_000);
  await texts(page, "h2").toEqual(["Write", "Behind a dead connection"]);
  await page.clock.runFor(10_000);
  await text(page, "[role=alert]").toContain("could not be reached");
  await text(page, ".vote:enabled:not([aria-busy])").toBe("1");
  expect(board.control.started).toBe(1);

  // A machine that wakes has run no timers, but its clock has moved on.
  await idle(page);
  relay.freeze();
  board.rename("During sleep");
  await page.clock.setSystemTime(Date.now() + 3_600_000);
  await text(page, "h2").toBe("During sleep");
  expect((await page.evaluate(() => window.states)).slice(2).join(" ")).toBe(
    "offline connected offline connected",
  );
});

test("behind a proxy that buffers, the console names the cause, and actions still work", async () => {
  const board = await serveBoard();
  const { url } = await listen({
    async fetch(request) {
      const reply = await board.app.fetch(request);
      return new Response(reply.body && (await reply.arrayBuffer()), reply);
    },
  });
  const page = await open(url, { plain: true, before: withClock });
  await expect.poll(() => board.live.stats().streams).toBe(1);
  const warning = page.waitForEvent("console", (message) => message.type() === "warning");
  await page.clock.runFor(5000);
  expect((await warning).text()).toMatch(/proxy may be buffering.*\/_live\/stream/);
  await page.click(".vote");
  await text(page, ".vote").toBe("1");
  await page.clock.runFor(28_000);
  await state(page).toBe("offline");
});

test("a proxy's error page, a damaged event and a failed subscription or fetch are each made up for", async () => {
  const board = await serveBoard();
  const page = await open(board.url, { routes: true });
  const once = (route, reply) => page.route(`**/${route}`, (request) => request.fulfill(reply), { times: 1 });
  const badGateway = { status: 502, contentType: "text/html", body: "<h2>Bad gateway</h2>" };

  await once("stream", { headers: { "x-live": "1" }, body: "data: {damaged\n\n" });
  await once("stream", badGateway);
  await once("fragments", badGateway);
  await board.deploy();
  board.rename("Recovered");
  await texts(page, "h2").toEqual(["Recovered", "Review"]);
  await idle(page);

  await once("subscribe", badGateway);
  await board.db.insert(tasks).values({ title: "Ship" });
  await texts(page, "h2").toEqual(["Recovered", "Review", "Ship"]);
  board.rename("Sail", 3);
  await texts(page, "h2").toEqual(["Recovered", "Review", "Sail"]);
});

test("an instance whose authorize throws while it reconnects is still brought up to date", async () => {
  let broken = false;
  const authorize = () => {
    if (broken) throw new Error("The directory is down");
    return true;
  };
  const board = await serveBoard({ authorize });
  const page = await open(board.url, { before: withClock });
  await setHidden(page, true);
  broken = true;
  await setHidden(page, false);
  // Each of the two is tried six times, and then left alone.
  const waitOut = () => page.clock.runFor(2000).then(() => board.errors.length);
  await expect.poll(waitOut, { timeout: 25_000 }).toBeGreaterThanOrEqual(12);
  await idle(page);
  broken = false;
  board.rename("Mended");
  await text(page, "h2").toBe("Mended");
});

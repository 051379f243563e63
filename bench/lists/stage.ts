import { setTimeout as pause } from "node:timers/promises";
import type { Browser, Page } from "playwright-core";
import { startServer } from "../support/process.ts";

export type Write = "edit" | "insert";

type Calls = Record<Write, (title: string) => number> & { renders(): number };

export interface Cost {
  renders: number;
  /** The bodies of requests, replies and the stream, uncompressed. */
  bytes: number;
  serverMs: number;
  /** From just before the write until the page's DOM has it. */
  toDomMs: number;
  /** The parts of that before the page asks for the fragment, and until it has the reply. */
  toFetchMs: number;
  fetchMs: number;
}

declare global {
  interface Window {
    bodyBytes: number;
    arrival: Promise<number>;
  }
}

/** Longer than the interval in which two updates would be merged, so each write is a lone one. */
const REST_MS = 150;

/** Runs in the page. */
function countBodies(): void {
  const { fetch } = window;
  window.bodyBytes = 0;
  window.fetch = async (url, init) => {
    window.bodyBytes += new Blob([String(init?.body ?? "")]).size;
    const response = await fetch(url, init);
    const counter = new TransformStream<Uint8Array, Uint8Array>({
      transform(chunk, controller) {
        window.bodyBytes += chunk.length;
        controller.enqueue(chunk);
      },
    });
    return new Response(response.body?.pipeThrough(counter), response);
  };
}

/** Runs in the page. An edit is to the first row, and an insert goes last. */
function awaitTitle(title: string): void {
  const list = document.querySelector("ul") as HTMLElement;
  window.arrival = new Promise((resolve, reject) => {
    setTimeout(reject, 60_000, new Error(`The page never showed ${title}.`));
    const observer = new MutationObserver(() => {
      const ends = [list.firstElementChild, list.lastElementChild];
      if (!ends.some((row) => row?.textContent?.includes(title))) return;
      observer.disconnect();
      resolve(performance.timeOrigin + performance.now());
    });
    observer.observe(list, { subtree: true, childList: true, characterData: true });
  });
}

async function idle(page: Page): Promise<void> {
  await pause(REST_MS);
  const isIdle = 'window[Symbol.for("hono-live")]?.isIdle()';
  await page.waitForFunction(isIdle, undefined, { polling: 20, timeout: 120_000 });
}

/** Runs in the page. */
function lastFetch(): [start: number, duration: number] {
  const entry = performance.getEntriesByType("resource").findLast(({ name }) => name.endsWith("/fragments"));
  if (!entry) throw new Error("The page fetched nothing.");
  performance.clearResourceTimings();
  return [performance.timeOrigin + entry.startTime, entry.duration];
}

/** One list in Chromium, served by a process of its own. Counting bytes slows the page's requests. */
export async function openList(
  browser: Browser,
  kind: "LiveList" | "tracked",
  length: number,
  { countsBytes = true } = {},
) {
  const server = await startServer<Calls>(new URL("./server.tsx", import.meta.url), kind, String(length));
  const page = await browser.newPage();
  if (countsBytes) await page.addInitScript(countBodies);
  await page.goto(server.url, { timeout: 120_000 });
  await idle(page);
  let writes = 0;
  const totals = async () => ({
    renders: await server.call.renders(),
    bytes: await page.evaluate(() => window.bodyBytes ?? 0),
    cpu: await server.call.cpuMicroseconds(),
  });

  async function costOf(write: Write): Promise<Cost> {
    const title = `Sample task, version ${++writes}.`;
    await page.evaluate(awaitTitle, title);
    const before = await totals();
    const writtenAt = await server.call[write](title);
    const toDomMs = (await page.evaluate(() => window.arrival)) - writtenAt;
    await idle(page);
    const after = await totals();
    const [fetchedAt, fetchMs] = await page.evaluate(lastFetch);
    return {
      renders: after.renders - before.renders,
      bytes: after.bytes - before.bytes,
      serverMs: (after.cpu - before.cpu) / 1000,
      toDomMs,
      toFetchMs: fetchedAt - writtenAt,
      fetchMs,
    };
  }

  return {
    /** The costs of `count` such writes, after a few that warm both sides up. */
    async repeat(write: Write, count: number): Promise<Cost[]> {
      const costs: Cost[] = [];
      for (let run = -3; run < count; run++) costs.push(await costOf(write));
      return costs.slice(-count);
    },
    async close(): Promise<void> {
      await page.close();
      await server.stop();
    },
  };
}

import { once } from "node:events";
import { setTimeout as rest } from "node:timers/promises";
import pg from "pg";
import type { Page } from "playwright-core";
import { startCluster } from "../../examples/two-servers/cluster.ts";
import { launchChromium } from "../../test/browser/chromium.ts";
import { type Figures, median, percentile } from "../support/measure.ts";

const WARM_UP = 20;
const WRITES = 100;

/** Longer than a stream's least interval between updates, so that each write is the first after a pause. */
const REST_MS = 150;

interface Sample {
  readonly milliseconds: number;
  /** Which server rendered the row. */
  readonly server: string;
}

/** Has the page note when each title arrives, by the clock that all processes on the machine share. */
const WATCH = `new MutationObserver(() => window.arrived(
  document.querySelector("li span").textContent,
  document.querySelector("li small").textContent,
  performance.timeOrigin + performance.now(),
)).observe(document.querySelector("ul"), { subtree: true, childList: true, characterData: true })`;

async function timeWrites(page: Page, writer: pg.Client): Promise<Sample[]> {
  const arrivals = new EventTarget();
  await page.exposeFunction("arrived", (title: string, server: string, at: number) =>
    arrivals.dispatchEvent(new CustomEvent(title, { detail: { server, at } })),
  );
  await page.evaluate(WATCH);
  const samples: Sample[] = [];
  for (let write = 0; write < WARM_UP + WRITES; write++) {
    await rest(REST_MS);
    const title = `Write ${write}`;
    const arrival = once(arrivals, title, { signal: AbortSignal.timeout(30_000) });
    const sentAt = performance.timeOrigin + performance.now();
    await writer.query("update tasks set title = $1 where id = 2", [title]);
    const [{ detail }] = await arrival;
    samples.push({ milliseconds: detail.at - sentAt, server: detail.server });
  }
  return samples.slice(WARM_UP);
}

/** From a third process's write to the changed DOM in Chromium, through the two-server example. */
export default async function commitToDom(): Promise<Figures> {
  const cluster = await startCluster(0);
  const writer = new pg.Client(cluster.databaseUrl);
  try {
    await writer.connect();
    const browser = await launchChromium();
    try {
      const page = await browser.newPage();
      await page.goto(cluster.url);
      await page.waitForSelector("html[data-live=connected]");
      const samples = await timeWrites(page, writer);
      if (new Set(samples.map(({ server }) => server)).size !== 2)
        throw new Error("The fragments did not come from both servers.");
      const times = samples.map(({ milliseconds }) => milliseconds);
      return { clusterCommitToDomMs: median(times), clusterCommitToDomP95Ms: percentile(times, 0.95) };
    } finally {
      await browser.close();
    }
  } finally {
    await writer.end();
    await cluster.stop();
  }
}

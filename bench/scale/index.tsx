// A page of 1,000 instances against one of 10,000, in Chromium. A ratio of 10 is growth in line with the work.

import type { AddressInfo } from "node:net";
import { serve } from "@hono/node-server";
import { Hono } from "hono";
import { LiveScript } from "hono-live";
import type { Browser } from "playwright-core";
import { launchChromium } from "../../test/browser/chromium.ts";
import { db, live, TaskRow, tasks } from "../render/board.ts";
import { makeTasks } from "../render/data.ts";
import { list } from "../render/markup.tsx";
import { cpuMicroseconds, type Figures, median, rounded } from "../support/measure.ts";
import { until } from "../support/until.ts";

const app = new Hono().use(live.middleware()).get("/", async (c) =>
  live.render(
    c,
    <html lang="en">
      <head>
        <LiveScript />
      </head>
      <body>{list(await db.select().from(tasks), TaskRow)}</body>
    </html>,
  ),
);

function heapUsed(): number {
  globalThis.gc?.();
  return process.memoryUsage().heapUsed;
}

async function costs(browser: Browser, url: string, count: number): Promise<Figures> {
  db.delete(tasks).run();
  for (const task of makeTasks(count)) db.insert(tasks).values(task).run();
  const page = await browser.newPage();
  const session = await page.context().newCDPSession(page);
  await session.send("Performance.enable", { timeDomain: "threadTicks" });
  const metric = async (wanted: string): Promise<number> =>
    (await session.send("Performance.getMetrics")).metrics.find(({ name }) => name === wanted)?.value ?? 0;
  const timed = async (work: () => Promise<unknown>): Promise<[server: number, browser: number]> => {
    const [busy, cpu] = [await metric("TaskDuration"), cpuMicroseconds()];
    await work();
    return [(cpuMicroseconds() - cpu) / 1000, ((await metric("TaskDuration")) - busy) * 1000];
  };

  const [LoadServerMs, LoadBrowserMs] = await timed(async () => {
    await page.goto(url);
    await until("every row is subscribed", () => live.stats().subscriptions === count);
  });
  const [UpdateServerMs, UpdateBrowserMs] = await timed(async () => {
    await db.update(tasks).set({ owner: "Changed" });
    await page.waitForFunction(
      '[...document.querySelectorAll("small")].every((owner) => owner.textContent === "Changed")',
      undefined,
      { polling: 200, timeout: 120_000 },
    );
  });
  await session.send("HeapProfiler.collectGarbage");
  const BrowserHeapKb = (await metric("JSHeapUsedSize")) / 1024;
  const watching = heapUsed();
  await page.close();
  await until("no row is subscribed", () => live.stats().subscriptions === 0);
  const ServerHeapKb = (watching - heapUsed()) / 1024;
  return { LoadServerMs, LoadBrowserMs, UpdateServerMs, UpdateBrowserMs, BrowserHeapKb, ServerHeapKb };
}

export default async function scale(): Promise<Figures> {
  const { port } = await new Promise<AddressInfo>((resolve) =>
    serve({ fetch: app.fetch, hostname: "127.0.0.1", port: 0 }, resolve),
  );
  const browser = await launchChromium();
  const url = `http://127.0.0.1:${port}/`;
  const runs: [Figures, Figures][] = [];
  try {
    for (let run = 0; run < 4; run++)
      runs.push([await costs(browser, url, 1000), await costs(browser, url, 10_000)]);
  } finally {
    await browser.close();
  }
  const figures: Figures = {};
  for (const name of Object.keys(runs[0]?.[0] ?? {})) {
    // The first run warms the server up.
    const [small, large] = [0, 1].map((size) =>
      median(runs.slice(1).map((run) => run[size]?.[name] as number)),
    );
    figures[`tenThousand${name}`] = large as number;
    figures[`tenThousand${name.replace(/(Ms|Kb)$/, "")}VsThousand`] = rounded(
      (large as number) / (small as number),
    );
  }
  return figures;
}

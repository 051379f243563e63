// The first render of 1,000 rows, through a Hono route to the response's text. Each renderer has its own
// process, and they take turns, so that a slow moment of the machine falls on all of them.
import assert from "node:assert/strict";
import { type ChildProcess, fork } from "node:child_process";
import { once } from "node:events";
import { type Figures, median, rounded } from "../support/measure.ts";
import type { Round } from "./data.ts";

const WARM_UP = 10;
const ROUNDS = 30;

const markupOf = (html: string): string =>
  html.replace(/ data-live-\w+="[^"]*"/g, "").replaceAll("&gt;", ">");

async function round(child: ChildProcess, path = "/"): Promise<Round> {
  child.send(path);
  // A renderer that has crashed never answers.
  return (await once(child, "message", { signal: AbortSignal.timeout(60_000) }))[0];
}

export default async function render(): Promise<Figures> {
  const children = ["preact.ts", "hono-jsx.tsx", "live.ts"].map((file) =>
    fork(new URL(file, import.meta.url)),
  );
  const [preact, hono, ours] = children as [ChildProcess, ChildProcess, ChildProcess];
  const rounds: Record<"preact" | "hono" | "live" | "plain", Round>[] = [];
  try {
    for (let count = 0; count < WARM_UP + ROUNDS; count++) {
      const results = {
        preact: await round(preact),
        hono: await round(hono),
        live: await round(ours),
        plain: await round(ours, "/plain"),
      };
      for (const { html } of Object.values(results))
        assert.equal(markupOf(html), markupOf(results.preact.html));
      assert.equal(results.live.html.match(/data-live-on/g)?.length, 1000);
      if (count >= WARM_UP) rounds.push(results);
    }
  } finally {
    for (const child of children) child.kill();
  }
  type Name = keyof (typeof rounds)[number];
  const ratio = (a: Name, b: Name): number =>
    median(rounds.map((results) => results[a].microseconds / results[b].microseconds));
  const [first] = rounds as [(typeof rounds)[number]];
  return {
    firstRenderVsPreact: ratio("live", "preact"),
    firstRenderVsHonoJsx: ratio("live", "hono"),
    plainPageVsPreact: ratio("plain", "preact"),
    firstRenderMs: median(rounds.map(({ live }) => live.microseconds / 1000)),
    addedBytesPerRow: rounded((first.live.html.length - first.preact.html.length) / 1000),
  };
}

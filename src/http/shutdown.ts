import { setTimeout as pause } from "node:timers/promises";
import type { Server } from "./server.ts";
import type { Hub } from "./stream/hub.ts";

/** The two together are inside the ten seconds that Docker gives a process before killing it. */
const FINISH_MS = 5000;
const LET_GO_MS = 2000;

/** Streams end this many at a time, or more if it would otherwise take over `MOST_STEPS`. */
const STEP_STREAMS = 100;
const STEP_MS = 50;
const MOST_STEPS = 50;

export async function shutDown(server: Server): Promise<void> {
  const { hub, relay, renderer, running } = server;
  server.closing = true;
  // The streams' `onDisconnect` callbacks join what is waited for.
  await within(
    FINISH_MS,
    endGradually(hub).then(() => Promise.allSettled(running)),
  );
  await within(LET_GO_MS, Promise.all([relay.bus?.close(), renderer.source?.close()]));
}

/** So that the servers that remain don't get every page at once. */
async function endGradually(hub: Hub): Promise<void> {
  const step = Math.max(STEP_STREAMS, Math.ceil(hub.streams.size / MOST_STEPS));
  let ended = 0;
  for (const stream of hub.streams.values()) {
    stream.end();
    if (++ended % step === 0) await pause(STEP_MS);
  }
}

async function within(ms: number, work: Promise<unknown>): Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  const deadline = new Promise((resolve) => {
    timer = setTimeout(resolve, ms);
  });
  await Promise.race([work, deadline]).finally(() => clearTimeout(timer));
}

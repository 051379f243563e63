import { idsOfToken, type RenderReply, type RenderRequest } from "../src/protocol.ts";
import { loadStylesheets } from "./assets.ts";
import { Holdings, REQUEST_SIZE } from "./holdings.ts";
import { type Instance, isActive, release, unsettled } from "./instances.ts";
import { reportErrors } from "./notify.ts";
import { applyFragments } from "./patch.ts";
import { Failure, read, send, timeLimit } from "./requests.ts";
import { backoff, isOutdated, link, statusChanged, whileBusy } from "./status.ts";

/** Leaves room for the stream and for actions within a browser's six connections. */
const MOST_AT_ONCE = 3;

const TIMEOUT_MS = 60_000;

const stale = new Set<Instance>();
let inFlight = 0;
let queued = false;
let timer: ReturnType<typeof setTimeout> | undefined;

const needsFetch = (instance: Instance): boolean =>
  isActive(instance) && (instance.staleAt > 0 || instance.deltas.length > 0);

const depthOf = (instance: Instance): number => (instance.parent ? 1 + depthOf(instance.parent) : 0);

/** Whether any instance is waiting to be fetched, other than after a failure. */
export const hasStale = (): boolean =>
  [...stale].some((instance) => needsFetch(instance) && !instance.failures);

function schedule(): void {
  if (queued) return;
  queued = true;
  queueMicrotask(flush);
}

function flush(): void {
  queued = false;
  clearTimeout(timer);
  if (isOutdated()) return;
  const now = performance.now();
  let next = Number.POSITIVE_INFINITY;
  const batches = new Map<string, Instance[]>();
  for (const instance of stale) {
    if (!needsFetch(instance)) {
      stale.delete(instance);
    } else if (instance.restUntil > now) {
      next = Math.min(next, instance.restUntil);
    } else if (!instance.fetching) {
      // What has a placeholder is slow, and must not hold up anything but its own siblings.
      const name = instance.meta.lazy ? (idsOfToken(instance.token)[0] as string) : "";
      const batch = batches.get(name) ?? [];
      batches.set(name, batch);
      batch.push(instance);
    }
  }
  for (const name of [...batches.keys()].sort()) {
    // One place is kept for what has no placeholder.
    if (inFlight < MOST_AT_ONCE + (name ? 0 : 1)) whileBusy(fetchFragments(batches.get(name) as Instance[]));
  }
  if (Number.isFinite(next)) timer = setTimeout(schedule, next - now);
}

async function fetchFragments(candidates: Instance[]): Promise<void> {
  const holdings = new Holdings();
  const targets = candidates
    .sort((a, b) => depthOf(a) - depthOf(b))
    .filter((instance) => {
      // The other half is for the children of the last one.
      if (holdings.size > REQUEST_SIZE / 2) return false;
      const byEdits = !instance.staleAt;
      const held = holdings.addTarget(instance, !byEdits);
      if (byEdits) held.deltas = instance.deltas.map(({ sealed }) => sealed);
      instance.fetching = true;
      return true;
    });
  inFlight++;
  try {
    const request: RenderRequest = {
      ...holdings.body(),
      cursor: link.cursor,
      render: targets.map(({ id }) => id),
    };
    const reply = await read<RenderReply>(await send("fragments", request, timeLimit(TIMEOUT_MS)));
    await loadStylesheets(reply.css);
    applyFragments(reply.fragments, { cursor: reply.cursor, holdings });
  } catch (error) {
    const refused = !(error instanceof Failure) || error.refused;
    if (refused && !isOutdated() && !targets[0]?.failures) {
      console.error("hono-live:", error);
      reportErrors(undefined, "render", [{ message: (error as Error).message }], true);
    }
    const restUntil = performance.now() + backoff(targets[0]?.failures ?? 0);
    for (const instance of targets) {
      instance.failures++;
      instance.restUntil = restUntil;
      release(instance);
    }
  } finally {
    inFlight--;
    for (const instance of targets) instance.fetching = false;
    schedule();
  }
}

export function startRefreshing(): void {
  unsettled.on((instance) => {
    if (!needsFetch(instance)) return;
    stale.add(instance);
    schedule();
  });
  statusChanged.on((status) => {
    if (status !== "connected") return;
    for (const instance of stale) instance.restUntil = 0;
    schedule();
  });
}

import { ANY_ID, type Serial, type StreamMessage } from "../src/protocol.ts";
import { runAction } from "./actions.ts";
import { loadStylesheets } from "./assets.ts";
import { type Instance, instances, markStale, unsettled, unwatch } from "./instances.ts";
import { applyFragments } from "./patch.ts";
import { link } from "./status.ts";
import type { Subscriptions } from "./subscriptions.ts";

/** Each payload takes a round trip. An instance that is this far behind skips them, and only re-renders. */
const MOST_QUEUED = 1000;

const queued = new WeakMap<Instance, number>();

/** The count of the last broadcast heard from each process. */
const heard = new Map<string, number>();

/** After a reconnect, a server that hears of broadcasts late passes on some that the page is already past. */
function isNews([epoch, count]: Serial): boolean {
  if (count <= (heard.get(epoch) ?? 0)) return false;
  heard.set(epoch, count);
  return true;
}

function receive(instance: Instance, sealed: string): void {
  const count = (by: number): unknown => queued.set(instance, (queued.get(instance) ?? 0) + by);
  if (queued.get(instance) === MOST_QUEUED) return;
  count(1);
  runAction(instance, { request: { sealed }, quiet: true, finished: () => count(-1) });
}

const find = (ids: string[]): Instance[] => ids.flatMap((id) => instances.get(id) ?? []);

/** Acts on one message from the stream. */
export async function handleMessage(message: StreamMessage, subscriptions: Subscriptions): Promise<void> {
  if ("cursor" in message && message.cursor && message.type !== "share" && message.type !== "push")
    link.cursor = message.cursor;
  switch (message.type) {
    case "stale":
      for (const instance of find(message.ids)) {
        // What made its render fail, such as a migration half done, may just have been put right.
        if (instance.failures) instance.restUntil = 0;
        markStale(instance, message.cursor);
      }
      break;
    case "rejected":
      for (const instance of find(message.ids)) {
        instance.rejected = true;
        markStale(instance);
      }
      break;
    case "disconnect":
      for (const instance of instances.values()) markStale(instance);
      break;
    case "subscribed":
      subscriptions.confirm(message.revision);
      break;
    case "receive":
      if (isNews(message.serial)) for (const instance of find(message.ids)) receive(instance, message.sealed);
      break;
    case "delta":
      for (const list of find([message.id])) {
        if ((list.deltas.at(-1)?.to ?? list.meta.digest) !== message.from) unwatch(list);
        else if (message.sealed) list.deltas.push(message);
        unsettled.emit(list);
      }
      break;
    case "share": {
      await loadStylesheets(message.css);
      const showing = [...instances.values()].filter(({ meta }) => meta.share === message.share);
      const fragments = showing.map(({ id }) => ({ id, html: message.html.replace(ANY_ID, id) }));
      applyFragments(fragments, message);
      break;
    }
    case "push":
      await loadStylesheets(message.css);
      // It leaves out the children that the server took to be unchanged, going by its subscriptions.
      if (subscriptions.settled && subscriptions.revision === message.revision)
        applyFragments(message.fragments, message);
      else for (const instance of find(message.fragments.map(({ id }) => id))) markStale(instance);
      break;
  }
}

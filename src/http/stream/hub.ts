import type { Change } from "../../changes/change.ts";
import { Watchers } from "../../changes/watchers.ts";
import type { Viewer } from "../../component/types.ts";
import { overLimit } from "../../errors.ts";
import type { Serial } from "../../protocol.ts";
import type { Renderer } from "../../render/renderer.ts";
import { Tokens, viewerText } from "../../render/tokens.ts";
import type { BroadcastToken } from "../invocation.ts";
import type { Limits } from "../limits.ts";
import { QUEUED_SECONDS } from "../perform.ts";
import { Group, type GroupHome } from "./group.ts";
import { Stream, Subscription, sendStale } from "./stream.ts";
import { encodeMessage, type Wire } from "./wire.ts";

/** Well inside the minute after which proxies drop a silent connection. */
const HEARTBEAT_MS = 15_000;

/** A stream lasts between this and twice this, so that its viewer is checked again. */
const LIFE_SECONDS = 30 * 60;

/** This process's open streams, and what each is watching. */
export class Hub implements GroupHome {
  readonly streams = new Map<string, Stream>();
  readonly watchers = new Watchers<Subscription | Group>();
  readonly groups = new Map<string, Group>();
  subscriptions = 0;
  readonly #byViewer = new Map<string, Set<Stream>>();
  readonly #heartbeatMs: number;
  #heartbeat: NodeJS.Timeout | undefined;
  #affected: Set<Subscription | Group> | undefined;

  constructor(
    readonly renderer: Renderer,
    readonly limits: Limits,
  ) {
    // Tokens are renewed on the beat, at half their life.
    this.#heartbeatMs = Math.min(HEARTBEAT_MS, limits.tokenSeconds * 200);
    renderer.feed.listener = { changes: (changes) => this.#changed(changes), reset: () => this.#reset() };
  }

  checkRoom(viewer: Viewer | undefined): void {
    const { streams, streamsPerViewer } = this.limits;
    if (this.streams.size >= streams) throw overLimit("streams", streams, 503);
    const own = viewer && this.#byViewer.get(String(viewer.id));
    if (own && own.size >= streamsPerViewer) throw overLimit("streamsPerViewer", streamsPerViewer, 429);
  }

  open(path: string, viewer: Viewer | undefined, wire: Wire): Stream {
    const { feed } = this.renderer;
    const stream = new Stream(
      feed,
      path,
      viewer,
      wire,
      Date.now() / 1000 + LIFE_SECONDS * (1 + Math.random()),
    );
    stream.onEnd = this.#forget;
    this.streams.set(stream.id, stream);
    const id = viewerText(viewer?.id);
    if (id !== null) this.#byViewer.set(id, (this.#byViewer.get(id) ?? new Set<Stream>()).add(stream));
    this.#heartbeat ??= this.renderer.outside(() =>
      setInterval(() => this.#beat(), this.#heartbeatMs).unref(),
    );
    stream.send({ type: "hello", stream: stream.id, cursor: feed.cursor, heartbeat: HEARTBEAT_MS });
    return stream;
  }

  readonly #forget = (stream: Stream): void => {
    for (const subscription of stream.subscriptions.values()) this.remove(subscription);
    this.streams.delete(stream.id);
    const id = viewerText(stream.viewer?.id);
    const own = id === null ? undefined : this.#byViewer.get(id);
    own?.delete(stream);
    if (id !== null && !own?.size) this.#byViewer.delete(id);
    if (this.streams.size) return;
    clearInterval(this.#heartbeat);
    this.#heartbeat = undefined;
  };

  add(subscription: Subscription): void {
    const { stream } = subscription;
    stream.subscriptions.set(subscription.id, subscription);
    stream.renewAt = Math.min(stream.renewAt, subscription.renewAt);
    this.watchers.add(subscription);
    this.subscriptions++;
  }

  remove(subscription: Subscription): void {
    subscription.stream.subscriptions.delete(subscription.id);
    this.watchers.delete(subscription);
    subscription.group?.leave(subscription);
    subscription.presence?.leave();
    this.subscriptions--;
  }

  broadcast(topic: string, payload: string, serial: Serial): void {
    const change = { topic };
    const receivers = new Map<Stream, string[]>();
    for (const watcher of this.watchers.match(change)) {
      if (!(watcher instanceof Subscription) || !watcher.receives?.includes(topic)) continue;
      const ids = receivers.get(watcher.stream) ?? [];
      receivers.set(watcher.stream, ids);
      ids.push(watcher.id);
    }
    if (receivers.size) {
      const token: BroadcastToken = [topic, payload];
      const sealed = new Tokens(this.renderer).seal("broadcast", token, "", QUEUED_SECONDS);
      for (const [stream, ids] of receivers) stream.send({ type: "receive", ids, sealed, serial });
    }
    this.renderer.feed.publish([change]);
  }

  disconnect(viewerId: string): void {
    for (const stream of this.#byViewer.get(viewerId) ?? []) {
      stream.send({ type: "disconnect" });
      stream.end();
    }
  }

  endAll(): void {
    for (const stream of this.streams.values()) stream.end();
  }

  #changed(changes: readonly Change[]): void {
    if (!this.subscriptions) return;
    const found = this.#affected ?? new Set();
    for (const change of changes) this.watchers.match(change, found);
    this.#announce(found);
  }

  #reset(): void {
    const found = this.#affected ?? new Set();
    for (const group of this.groups.values()) found.add(group);
    for (const stream of this.streams.values()) {
      for (const subscription of stream.subscriptions.values()) {
        if (subscription.dependencies.length) found.add(subscription);
      }
    }
    this.#announce(found);
  }

  /** The writes of one turn of the event loop go out together, and the writer waits for none of it. */
  #announce(found: Set<Subscription | Group>): void {
    if (this.#affected || !found.size) return;
    this.#affected = found;
    this.renderer.outside(() =>
      setImmediate(() => {
        this.#affected = undefined;
        const stale: Subscription[] = [];
        const groups: Group[] = [];
        for (const watcher of found) {
          if (watcher instanceof Group) groups.push(watcher);
          else stale.push(watcher);
        }
        // First, so that pages are fetching their rows while a list's keys are read.
        sendStale(stale);
        for (const group of groups) group.request();
      }),
    );
  }

  #beat(): void {
    const now = Date.now() / 1000;
    const beat = encodeMessage({ type: "beat", cursor: this.renderer.feed.cursor });
    for (const stream of this.streams.values()) {
      const { behind } = stream;
      if (now > stream.endsAt || (behind && stream.wasBehind)) stream.end();
      stream.wasBehind = behind;
      stream.write(beat);
      if (now > stream.renewAt) this.#renew(stream, now);
    }
  }

  #renew(stream: Stream, now: number): void {
    const halfLife = this.limits.tokenSeconds / 2;
    const due: Subscription[] = [];
    stream.renewAt = Number.POSITIVE_INFINITY;
    for (const subscription of stream.subscriptions.values()) {
      if (now > subscription.renewAt) {
        subscription.renewAt = now + halfLife;
        due.push(subscription);
      }
      stream.renewAt = Math.min(stream.renewAt, subscription.renewAt);
    }
    sendStale(due, true);
  }
}

import { randomBytes } from "node:crypto";
import type { Dependency } from "../../changes/change.ts";
import type { Feed } from "../../changes/feed.ts";
import type { RowKey } from "../../changes/source.ts";
import type { Viewer } from "../../component/types.ts";
import type { StreamMessage } from "../../protocol.ts";
import type { Edition } from "../../render/shared.ts";
import type { Opened } from "../../render/snapshot.ts";
import { Paced } from "./pace.ts";
import { encodeMessage, type Wire } from "./wire.ts";

/** Past this, a stream is only told what is stale, once, when it has caught up. */
const BEHIND_BYTES = 64 * 1024;

/** Past this, it is dropped. It catches up when it reconnects. */
const STALLED_BYTES = 4 * 1024 * 1024;

/** The rows that a page has been told to show in a list. */
export interface Shown {
  readonly digest: string;
  /** Undefined when this process doesn't know what the digest names. */
  readonly keys: readonly RowKey[] | undefined;
  /** It comes from a token that is older than a change. */
  readonly unconfirmed?: boolean;
}

/** One instance that a page is watching. */
export class Subscription {
  /** Kept only where a shared render or a list needs it. */
  snapshot: Opened | undefined;
  /** The named streams whose payloads it is sent. */
  receives: readonly string[] | undefined;
  /** Leaves the shared render or the list that it is a member of. */
  group: { leave(member: Subscription): void } | undefined;
  shown: Shown | undefined;
  /** For a shared render: the one that the page is known to show. */
  edition: Edition | undefined;
  /** For a shared render, copied from the snapshot so that a push to thousands need not read it. */
  guarded = false;
  hasDigest = false;
  presence: { place: string; leave(): void } | undefined;

  constructor(
    readonly stream: Stream,
    readonly id: string,
    readonly dependencies: readonly Dependency[],
    /** When to have it rendered again for a new token, in seconds since 1970. */
    public renewAt: number,
  ) {}
}

/** One page's open stream. All of it can be lost: the page then opens another. */
export class Stream extends Paced {
  readonly id: string;
  readonly subscriptions = new Map<string, Subscription>();
  /** The last change of subscriptions that it has applied. */
  revision = 0;
  /** The earliest `renewAt` of its subscriptions. */
  renewAt = Number.POSITIVE_INFINITY;
  wasBehind = false;
  #wire: Wire | undefined;
  #lastShared: Uint8Array | undefined;
  #stale: Set<string> | undefined;
  /** The position by which all of `#stale` had changed, or undefined if they must be rendered regardless. */
  #position: number | undefined = 0;

  constructor(
    readonly feed: Feed,
    readonly path: string,
    readonly viewer: Viewer | undefined,
    wire: Wire,
    /** When it must reconnect, so that its viewer is checked again, in seconds since 1970. */
    readonly endsAt: number,
  ) {
    super();
    this.id = `${feed.epoch}.${randomBytes(12).toString("base64url")}`;
    this.#wire = wire;
  }

  get open(): boolean {
    return this.#wire !== undefined;
  }

  get behind(): boolean {
    return (this.#wire?.backlog() ?? 0) > BEHIND_BYTES;
  }

  send(message: StreamMessage): void {
    this.write(encodeMessage(message));
  }

  write(bytes: Uint8Array): void {
    if (this.#wire && this.#wire.backlog() > STALLED_BYTES) this.end(true);
    this.#wire?.write(bytes);
  }

  /** A page may show one shared render in several places, and one message serves them all. */
  writeOnce(bytes: Uint8Array): void {
    if (this.#lastShared !== bytes) this.write(bytes);
    if (this.subscriptions.size > 1) this.#lastShared = bytes;
  }

  /** Notes a stale instance. `request()` then tells the page, with any others. */
  markStale(id: string, regardless = false): void {
    this.#stale ??= new Set();
    this.#stale.add(id);
    if (regardless) this.#position = undefined;
    else if (this.#position !== undefined) this.#position = this.feed.position;
  }

  protected run(): void {
    if (!this.#stale || !this.open) return;
    if (this.behind) {
      this.request();
      return;
    }
    const position = this.#position;
    const ids = [...this.#stale];
    this.#stale = undefined;
    this.#position = 0;
    this.send({
      type: "stale",
      ids,
      cursor: position === undefined ? undefined : [this.feed.epoch, position],
    });
  }

  /** Set by the hub, which forgets the stream. */
  onEnd: ((stream: Stream) => void) | undefined;

  end(abruptly = false): void {
    const wire = this.#wire;
    if (!wire) return;
    const stuck = abruptly || this.behind;
    this.#wire = undefined;
    this.cancel();
    wire.end(stuck);
    this.onEnd?.(this);
  }
}

export function sendStale(subscriptions: Iterable<Subscription>, regardless = false): void {
  const streams = new Set<Stream>();
  for (const { stream, id } of subscriptions) {
    stream.markStale(id, regardless);
    streams.add(stream);
  }
  for (const stream of streams) stream.request();
}

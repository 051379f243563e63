import type { Bus } from "../../changes/bus.ts";
import { moment } from "../../moment.ts";
import type { Serial, SubscribeRequest } from "../../protocol.ts";
import { Recent } from "../../recent.ts";
import { viewerText } from "../../render/tokens.ts";
import type { Hub } from "./hub.ts";
import type { Stream } from "./stream.ts";
import { applySubscriptions, examine } from "./subscribe.ts";

type Message =
  | { type: "broadcast"; topic: string; payload: string; serial: Serial }
  | { type: "disconnect"; viewer: string }
  | { type: "subscribe"; path: string; viewer: string | null; request: SubscribeRequest };

const MOST_DISCONNECTS = 10_000;

/** The stream that a request names, if this process holds it for that same viewer and mount. */
export function ownStream(hub: Hub, id: string, path: string, viewer: string | null): Stream | undefined {
  const stream = hub.streams.get(id);
  return stream?.path === path && viewerText(stream.viewer?.id) === viewer ? stream : undefined;
}

/** Gets a message to the hubs of all servers: this one's directly, the others' over the bus. */
export class Relay {
  /** The `moment()` at which each viewer was last disconnected. */
  readonly #disconnected = new Recent<number>(MOST_DISCONNECTS);
  #broadcasts = 0;

  constructor(
    readonly hub: Hub,
    readonly bus: Bus | undefined,
  ) {
    const { renderer } = hub;
    bus?.listen({
      message: (text) => renderer.outside(() => this.#hear(text)),
      gap() {
        // A lost broadcast is made up for by a re-render, and a lost disconnect by a reconnect.
        renderer.feed.reset();
        hub.endAll();
      },
      error: (error) => renderer.report(error, { kind: "background" }),
    });
  }

  async broadcast(topic: string, payload: string): Promise<void> {
    const serial: Serial = [this.hub.renderer.feed.epoch, ++this.#broadcasts];
    await this.send({ type: "broadcast", topic, payload, serial });
  }

  /** Resolves to false if the other servers could not be told. */
  async send(message: Message): Promise<boolean> {
    const { renderer } = this.hub;
    if (message.type !== "subscribe") renderer.outside(() => this.#act(message));
    if (!this.bus) return false;
    // The first line says who should open it. It is sealed, since anyone on the database can NOTIFY.
    const address =
      message.type === "subscribe"
        ? `to ${message.request.stream?.split(".")[0]}`
        : `from ${renderer.feed.epoch}`;
    try {
      await this.bus.publish(
        `${address}\n${renderer.sealer.seal(JSON.stringify(message), `bus ${address}`)}`,
      );
      return true;
    } catch (error) {
      renderer.report(error, { kind: "background" });
      return false;
    }
  }

  /** A stream that was being opened at the time was not yet there to be ended. */
  disconnectedSince(viewer: string | null, since: number): boolean {
    return viewer !== null && (this.#disconnected.get(viewer) ?? 0) > since;
  }

  #disconnect(viewer: string): void {
    this.#disconnected.set(viewer, moment());
    this.hub.disconnect(viewer);
  }

  #hear(text: string): void {
    const { feed, sealer } = this.hub.renderer;
    const [address = "", sealed = ""] = text.split("\n");
    if (address.startsWith("to ") ? address !== `to ${feed.epoch}` : address === `from ${feed.epoch}`) return;
    // What doesn't open is another app's.
    const json = sealer.open(sealed, `bus ${address}`);
    if (json !== undefined) this.#act(JSON.parse(json));
  }

  #act(message: Message): void {
    if (message.type === "broadcast") this.hub.broadcast(message.topic, message.payload, message.serial);
    else if (message.type === "disconnect") this.#disconnect(message.viewer);
    else if (message.type === "subscribe") void this.#subscribe(message);
  }

  async #subscribe({ path, viewer, request }: Message & { type: "subscribe" }): Promise<void> {
    const stream = ownStream(this.hub, request.stream ?? "", path, viewer);
    if (!stream) return;
    try {
      const audience = { path, viewer: stream.viewer, search: request.search ?? "" };
      applySubscriptions(this.hub, stream, await examine(this.hub.renderer, audience, request), request);
      stream.send({ type: "subscribed", revision: stream.revision });
    } catch {
      // The page opens another stream, and is told what is wrong in the reply to that.
      stream.end();
    }
  }
}

import type { Context } from "hono";
import type { Viewer } from "../../component/types.ts";
import { LiveError, streamElsewhere } from "../../errors.ts";
import { moment } from "../../moment.ts";
import type { SubscribeRequest } from "../../protocol.ts";
import { viewerText } from "../../render/tokens.ts";
import { readJson } from "../body.ts";
import { Holdings } from "../holdings.ts";
import { subscribeRequest } from "../requests.ts";
import { jsonReply, type Server, viewerOf } from "../server.ts";
import { ownStream } from "./relay.ts";
import type { Stream } from "./stream.ts";
import { type Applicant, applySubscriptions, examine } from "./subscribe.ts";
import { encodeMessage, respondWithStream, type Wire, type WireUser } from "./wire.ts";

/** Opens the stream once its response is under way, and then lets go of the request. */
class Opening implements WireUser {
  #stream: Stream | undefined;

  constructor(
    readonly server: Server,
    readonly path: string,
    readonly viewer: Viewer | undefined,
    private first: { applicants: Applicant[]; request: SubscribeRequest; arrivedAt: number } | undefined,
  ) {}

  opened(wire: Wire): void {
    const { server, first } = this;
    const { hub, renderer } = server;
    this.first = undefined;
    try {
      // Others may have taken the last places since this request was checked.
      hub.checkRoom(this.viewer);
      if (server.closing || !first) {
        wire.end(false);
        return;
      }
      if (server.relay.disconnectedSince(viewerText(this.viewer?.id), first.arrivedAt)) {
        wire.write(encodeMessage({ type: "disconnect" }));
        wire.end(false);
        return;
      }
      renderer.outside(() => {
        this.#stream = hub.open(this.path, this.viewer, wire);
        applySubscriptions(hub, this.#stream, first.applicants, first.request);
      });
    } catch (error) {
      if (!(error instanceof LiveError && error.status)) renderer.report(error, { kind: "background" });
      if (this.#stream) this.#stream.end();
      else wire.end(false);
    }
  }

  closed(): void {
    this.#stream?.end();
  }
}

export async function streamRoute(server: Server, c: Context, path: string): Promise<Response> {
  const arrivedAt = moment();
  const viewer = await viewerOf(server, c);
  server.hub.checkRoom(viewer);
  const request = subscribeRequest(await readJson(c, server.limits));
  const audience = { path, viewer, search: request.search ?? "" };
  const applicants = await server.gate.run(() => examine(server.renderer, audience, request));
  server.hub.checkRoom(viewer);
  return respondWithStream(c, new Opening(server, path, viewer, { applicants, request, arrivedAt }));
}

/** 200 when the change is made, and 202 when it has gone to the stream's server, which will say so there. */
export async function subscribeRoute(server: Server, c: Context, path: string): Promise<Response> {
  const { hub, renderer, relay } = server;
  const request = subscribeRequest(await readJson(c, server.limits));
  const audience = { path, viewer: await viewerOf(server, c), search: request.search ?? "" };
  const viewer = viewerText(audience.viewer?.id);
  const id = request.stream ?? "";
  const stream = ownStream(hub, id, path, viewer);
  if (stream) {
    const applicants = await examine(renderer, audience, request);
    renderer.outside(() => applySubscriptions(hub, stream, applicants, request));
    return jsonReply(c, {});
  }
  // Opened here first, so that only what this app sealed goes on the bus.
  new Holdings(renderer, audience, request);
  const elsewhere = /^[\w-]+\./.test(id) && !id.startsWith(`${renderer.feed.epoch}.`);
  if (elsewhere && (await relay.send({ type: "subscribe", path, viewer, request })))
    return jsonReply(c, {}, 202);
  throw streamElsewhere();
}

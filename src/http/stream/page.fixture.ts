import { type ClientRequest, type IncomingMessage, request } from "node:http";
import { messageParser } from "../../../client/event-stream.ts";
import { type HeldRequest, INSTANCE_ATTRIBUTE, idsOfToken, type StreamMessage } from "../../protocol.ts";

/** What the client would tell the server of this HTML. */
export function heldIn(html: string): HeldRequest {
  const markers = [...html.matchAll(new RegExp(`${INSTANCE_ATTRIBUTE}="([^"]*)"`, "g"))];
  const tokens = markers.flatMap(([, value = ""]) =>
    value.split(" ").flatMap((marker) => marker.split(",")[1] || []),
  );
  return {
    tokens,
    instances: tokens.flatMap((text, token) => idsOfToken(text).map((id) => ({ id, token }))),
  };
}

export interface RawStream {
  readonly request: ClientRequest;
  readonly messages: StreamMessage[];
  /** Undefined if the connection closed first. */
  readonly response: Promise<IncomingMessage | undefined>;
  readonly closed: Promise<void>;
}

/** A stream on a socket of its own, with no browser. */
export function openStream(
  url: string,
  held: HeldRequest,
  { viewer, onMessage }: { viewer?: string; onMessage?: (message: StreamMessage) => void } = {},
): RawStream {
  const messages: StreamMessage[] = [];
  const headers = { connection: "keep-alive", ...(viewer && { cookie: `viewer=${viewer}` }) };
  const sent = request(`${url}/_live/stream`, { method: "POST", agent: false, headers });
  // A cut connection is what these callers are after, and `closed` tells them of it.
  sent.on("error", () => {}).end(JSON.stringify(held));
  const response = new Promise<IncomingMessage | undefined>((resolve) => {
    sent.on("close", () => resolve(undefined));
    sent.on("response", (reply) => {
      if (reply.statusCode === 200)
        reply.on("data", messageParser(onMessage ?? ((message) => messages.push(message))));
      resolve(reply);
    });
  });
  return { request: sent, messages, response, closed: new Promise((resolve) => sent.on("close", resolve)) };
}

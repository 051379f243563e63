import { ServerResponse } from "node:http";
import type { Http2ServerResponse } from "node:http2";
import type { Socket } from "node:net";
import type { Context } from "hono";
import type { StreamMessage } from "../../protocol.ts";
import { REPLY_HEADERS } from "../server.ts";

/** The bytes of one stream on their way to the browser. */
export interface Wire {
  write(bytes: Uint8Array): void;
  /** Bytes that were written but not yet taken. */
  backlog(): number;
  /** `abruptly` drops the backlog. */
  end(abruptly: boolean): void;
}

export interface WireUser {
  /** Called at most once, and not at all if the browser has already gone. */
  opened(wire: Wire): void;
  /** May be called more than once. */
  closed(): void;
}

/** JSON has no raw line break, so each message is one `data` line. */
export const encodeMessage = (message: StreamMessage): Uint8Array =>
  Buffer.from(`data: ${JSON.stringify(message)}\n\n`);

const HEADERS = {
  ...REPLY_HEADERS,
  "content-type": "text/event-stream",
  "cache-control": "no-store, no-transform",
  "x-accel-buffering": "no",
};

/** Node's own response, when the request came to its adapter over HTTP/1. */
function nodeResponse(c: Context): ServerResponse | undefined {
  const { outgoing, incoming } = (c.env ?? {}) as {
    outgoing?: ServerResponse;
    incoming?: { httpVersionMajor?: number };
  };
  return outgoing?.write && incoming?.httpVersionMajor === 1 ? outgoing : undefined;
}

/** A connection that is kept alive would hold up Node's `server.close()`, and bring its page back to this process. */
export function closeAfterReply(c: Context): void {
  const outgoing = nodeResponse(c);
  if (outgoing) outgoing.shouldKeepAlive = false;
  // The session ends once the replies that it owes are sent.
  else (c.env as { outgoing?: Http2ServerResponse } | undefined)?.outgoing?.stream?.session?.close();
}

export function respondWithStream(c: Context, user: WireUser): Response {
  const outgoing = nodeResponse(c);
  if (outgoing) {
    closeAfterReply(c);
    takeOver(outgoing, user);
    return c.body(null, 200, HEADERS);
  }
  return c.body(portableBody(c.req.raw.signal, user), 200, HEADERS);
}

/**
 * Writing to Node's response costs a fraction of what a web stream does. The adapter is given a response
 * with no body, so it writes every middleware's headers, and the stream begins where it would have ended.
 */
function takeOver(outgoing: ServerResponse, user: WireUser): void {
  const { end } = outgoing;
  outgoing.end = function (this: ServerResponse, ...rest: unknown[]) {
    this.end = end;
    // A later middleware may have put another response in its place. One that is pipelined has no
    // socket yet, and would never hear that it had closed.
    if (rest[0] !== undefined || this.statusCode !== 200 || this.destroyed || !this.socket)
      return Reflect.apply(end, this, rest);
    this.on("close", () => user.closed());
    user.opened(new NodeWire(this));
    return this;
  } as ServerResponse["end"];
}

const LINE_END = Buffer.from("\r\n");

let lastBytes: Uint8Array | undefined;
let lastChunk: Uint8Array;

/** As a chunk of an HTTP/1.1 body. The same message mostly goes to many streams in a row. */
function chunkOf(bytes: Uint8Array): Uint8Array {
  if (bytes === lastBytes) return lastChunk;
  const head = `${bytes.length.toString(16)}\r\n`;
  const chunk = Buffer.allocUnsafe(head.length + bytes.length + LINE_END.length);
  chunk.write(head, "latin1");
  chunk.set(bytes, head.length);
  chunk.set(LINE_END, head.length + bytes.length);
  lastBytes = bytes;
  lastChunk = chunk;
  return chunk;
}

class NodeWire implements Wire {
  /** Known once the response has sent its headers, if its body is plain chunks. */
  #socket: Socket | null = null;

  constructor(readonly outgoing: ServerResponse) {}

  /** The response would frame a message afresh for each viewer, as four writes. It sends the headers with the first. */
  write(bytes: Uint8Array): void {
    if (this.#socket?.writable) {
      this.#socket.write(chunkOf(bytes));
      return;
    }
    const { outgoing } = this;
    outgoing.write(bytes);
    if (outgoing.chunkedEncoding && outgoing.write === ServerResponse.prototype.write)
      this.#socket = outgoing.socket;
  }

  backlog(): number {
    return (this.#socket ?? this.outgoing).writableLength;
  }

  end(abruptly: boolean): void {
    if (abruptly) this.outgoing.destroy();
    else this.outgoing.end();
  }
}

function portableBody(signal: AbortSignal, user: WireUser): ReadableStream<Uint8Array> {
  let state: "unread" | "open" | "ended" = "unread";
  const gone = (): void => {
    state = "ended";
    user.closed();
  };
  return new ReadableStream<Uint8Array>(
    {
      // Nothing is set up until the body is read, so a response that is thrown away leaks nothing.
      pull(controller) {
        if (state !== "unread") return;
        if (signal.aborted) return controller.close();
        state = "open";
        signal.addEventListener("abort", () => user.closed(), { once: true });
        user.opened({
          write: (bytes) => controller.enqueue(bytes),
          backlog: () => -(controller.desiredSize ?? 0),
          end(abruptly) {
            if (state !== "open") return;
            state = "ended";
            if (abruptly) controller.error(new Error("The browser stopped reading its stream."));
            else controller.close();
          },
        });
      },
      cancel: gone,
    },
    { highWaterMark: 0, size: (bytes) => bytes.length },
  );
}

// Each peer is used as its own manual shows. None loads this library, runs a query or checks access.
import { createServer, type Server, type ServerResponse } from "node:http";
import { createChannel, createSession } from "better-sse";
import { Hono } from "hono";
import { type SSEStreamingApi, streamSSE } from "hono/streaming";
import { renderToString } from "preact-render-to-string";
import { Server as SocketIo } from "socket.io";
import { offer } from "../support/process.ts";
import { nodeServer, rowMarkup, type Task } from "../support/sample.tsx";

interface Peer {
  server: Server;
  changed(): void;
}

const task: Task = { id: 1, projectId: 1, title: "Sample task 1", done: false };
const html = (): string => renderToString(rowMarkup(task));

function honoStreams(message: () => string): Peer {
  const streams = new Set<SSEStreamingApi>();
  const app = new Hono();
  app.get("/row", (c) => c.html(html()));
  app.get("/events", (c) =>
    streamSSE(c, async (stream) => {
      streams.add(stream);
      await stream.writeSSE({ data: "hello" });
      await new Promise<void>((resolve) => stream.onAbort(resolve));
      streams.delete(stream);
    }),
  );
  return {
    server: nodeServer(app),
    changed() {
      const data = message();
      for (const stream of streams) stream.writeSSE({ data });
    },
  };
}

const PEERS: Record<string, () => Peer> = {
  socketIo() {
    const server = createServer();
    const io = new SocketIo(server, { serveClient: false });
    return { server, changed: () => io.emit("row", html()) };
  },
  betterSse() {
    const channel = createChannel();
    const server = createServer(async (request, response) => {
      const session = await createSession(request, response);
      channel.register(session);
      session.push("hello");
    });
    return { server, changed: () => channel.broadcast(html()) };
  },
  nodeHttp() {
    const responses = new Set<ServerResponse>();
    const server = createServer((_request, response) => {
      response.writeHead(200, { "content-type": "text/event-stream" }).write("data: hello\n\n");
      responses.add(response.on("close", () => responses.delete(response)));
    });
    return {
      server,
      changed() {
        const bytes = Buffer.from(`data: ${html()}\n\n`);
        for (const response of responses) response.write(bytes);
      },
    };
  },
  streamSse: () => honoStreams(html),
  handWritten: () => honoStreams(() => "/row"),
};

const { server, changed } = (PEERS[process.argv[2] as string] as () => Peer)();

await offer(server, {
  update(title: string): void {
    task.title = title;
    changed();
  },
});

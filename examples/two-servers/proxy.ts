import { once } from "node:events";
import { createServer, request, type Server } from "node:http";
import { pipeline } from "node:stream";

/** Stands in for a load balancer: each request goes to the next of `ports`, whoever sent it. */
export async function startProxy(port: number, ports: () => readonly number[]): Promise<Server> {
  let turn = 0;
  const proxy = createServer((incoming, outgoing) => {
    const up = ports();
    if (!up.length) return void outgoing.writeHead(503).end("No server is up.");
    const { method, url: path, headers } = incoming;
    const upstream = request({ host: "127.0.0.1", port: up[turn++ % up.length], method, path, headers });
    upstream.on("response", (response) => {
      outgoing.writeHead(response.statusCode as number, response.headers);
      // A failure destroys both ends, which is how the page learns of it.
      pipeline(response, outgoing, () => {});
    });
    upstream.on("error", () => (outgoing.headersSent ? outgoing.destroy() : outgoing.writeHead(502).end()));
    outgoing.on("close", () => outgoing.writableFinished || upstream.destroy());
    incoming.pipe(upstream);
  });
  await once(proxy.listen(port, "127.0.0.1"), "listening");
  return proxy;
}

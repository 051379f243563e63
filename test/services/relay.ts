import { once } from "node:events";
import { type AddressInfo, connect, createServer, type Socket } from "node:net";
import { HOST } from "./server.ts";

export interface Relay {
  readonly url: string;
  /** The open connections stop forwarding without closing, as when a network fails. New ones work. */
  freeze(): void;
  stop(): Promise<void>;
}

/** A TCP relay in front of a throwaway server. */
export async function startRelay(serviceUrl: string): Promise<Relay> {
  const url = new URL(serviceUrl);
  const port = Number(url.port);
  const sockets = new Set<Socket>();
  const server = createServer((near) => {
    const far = connect(port, HOST);
    for (const [from, to] of [
      [near, far],
      [far, near],
    ] as const) {
      sockets.add(from);
      from.on("error", () => to.destroy()).on("close", () => sockets.delete(from));
      from.pipe(to);
    }
  }).listen(0, HOST);
  await once(server, "listening");
  url.port = String((server.address() as AddressInfo).port);
  return {
    url: url.href,
    freeze() {
      for (const socket of sockets) socket.unpipe().pause();
    },
    async stop() {
      for (const socket of sockets) socket.destroy();
      await once(server.close(), "close");
    },
  };
}

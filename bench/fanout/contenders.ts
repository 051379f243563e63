import { WebSocket } from "ws";
import { type Connect, connectLive } from "../support/viewers.ts";

const OURS = new URL("./live-server.tsx", import.meta.url);
const PEERS = new URL("./peer-server.ts", import.meta.url);

const connectSse: Connect = (browser, show) => browser.listen("/events", show);

const connectAndFetch: Connect = (browser, show) =>
  browser.listen("/events", async (path) => show(await browser.fetch(path)));

/** Engine.IO's packets: 0 opens, 2 and 3 are ping and pong, 40 joins, and 42 is an event. */
const connectSocketIo: Connect = ({ url, headers }, show) =>
  new Promise((resolve, reject) => {
    const address = `${url.replace("http", "ws")}/socket.io/?EIO=4&transport=websocket`;
    const socket = new WebSocket(address, { headers });
    socket.on("error", reject).on("message", (data) => {
      const packet = String(data);
      if (packet.startsWith("42")) show(JSON.parse(packet.slice(2))[1]);
      else if (packet.startsWith("40")) resolve();
      else socket.send(packet === "2" ? "3" : "40");
    });
  });

/** Each is a server's module, which is given the name, and how a viewer connects to it. */
export const CONTENDERS = {
  shared: [OURS, connectLive],
  sharedAuthorized: [OURS, connectLive],
  perViewer: [OURS, connectLive],
  perViewerResealed: [OURS, connectLive],
  perViewerAuthorized: [OURS, connectLive],
  socketIo: [PEERS, connectSocketIo],
  betterSse: [PEERS, connectSse],
  streamSse: [PEERS, connectSse],
  nodeHttp: [PEERS, connectSse],
  handWritten: [PEERS, connectAndFetch],
} satisfies Record<string, [URL, Connect]>;

export type Name = keyof typeof CONTENDERS;

// The app under test, in a process of its own, so that its heap holds no viewer and it can be killed.
import type { Server } from "node:http";
import type { AddressInfo } from "node:net";
import { setImmediate as nextTurn } from "node:timers/promises";
import { promisify } from "node:util";
import { getHeapCodeStatistics } from "node:v8";
import { serve } from "@hono/node-server";
import { Hono } from "hono";
import { getCookie } from "hono/cookie";
import { createLive } from "hono-live";
import { sqlite } from "hono-live/sqlite";
import { h } from "preact";
import { openDatabase, type Task, tasks } from "./database.ts";

export interface Report {
  port: number;
  streams: number;
  subscriptions: number;
  connections: number;
  /** After collecting garbage, if the question was "heap". */
  heapBytes: number;
}

const [file, port] = process.argv.slice(2);
const db = openDatabase(file as string);

const Row = ({ task }: { task: Task }) => h("li", null, task.title);
Row.subscribesTo = { task: tasks };

function List() {
  const rows = db.select().from(tasks).all();
  return h("ul", null, ...rows.map((task) => h(Row, { task })));
}

const live = createLive({
  source: sqlite(db, { tasks }),
  components: { List, Row },
  secret: "a-secret-for-benchmarks-and-nothing-else",
  viewer: (c) => ({ id: getCookie(c, "viewer") ?? "" }),
});
const app = new Hono().use(live.middleware()).get("/", (c) => live.render(c, h(List, null)));

/** Less machine code, of which the optimiser goes on making more for tens of thousands of requests. */
const dataBytes = (): number =>
  process.memoryUsage().heapUsed - getHeapCodeStatistics().code_and_metadata_size;

async function report(question?: unknown): Promise<void> {
  // What a weak reference or a finaliser holds takes more than one collection.
  for (let round = 0; question === "heap" && round < 4; round++) {
    await nextTurn();
    (gc as () => void)();
  }
  process.send?.({
    ...live.stats(),
    port: (server.address() as AddressInfo).port,
    connections: await promisify(server.getConnections).call(server),
    heapBytes: question === "heap" ? dataBytes() : 0,
  } satisfies Report);
}

const server = serve({ fetch: app.fetch, port: Number(port), hostname: "127.0.0.1" }, report) as Server;
process.on("message", report).on("disconnect", () => process.exit());

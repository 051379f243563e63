import type { Server } from "node:http";
import { serve } from "@hono/node-server";
import { app } from "./app.tsx";
import { db } from "./db/index.ts";
import { visits } from "./db/schema.ts";
import { seed } from "./db/seed.ts";
import { live } from "./live.ts";

const hostname = process.env.HOST || "127.0.0.1";
const port = Number(process.env.PORT || 3000);

if (!Number.isInteger(port) || port < 0 || port > 65_535) {
  console.error(`PORT is "${process.env.PORT}". Set it to a number from 0 to 65535.`);
  process.exit(1);
}

seed();

const server = serve({ fetch: app.fetch, hostname, port }, (address) => {
  // A crash leaves these behind.
  db.delete(visits).run();
  const host = hostname.includes(":") ? `[${hostname}]` : hostname;
  console.log(`The demo is at http://${host}:${address.port}`);
}) as Server;

server.on("error", (error) => {
  console.error(`${error.message}\nSet PORT or HOST to listen somewhere else.`);
  process.exit(1);
});

async function stop(): Promise<void> {
  server.close();
  await live.close();
  server.closeAllConnections();
  db.$client.close();
}

// Not `once`: under npm, Ctrl+C arrives twice, and the second would kill the process.
process.on("SIGINT", stop).on("SIGTERM", stop);

// One server. Nothing here knows how many others there are.
import { serve } from "@hono/node-server";
import { Hono } from "hono";
import { createLive, LiveScript } from "hono-live";
import { postgres } from "hono-live/postgres";
import { Board, TaskRow } from "./components.tsx";
import { db, tasks } from "./db.ts";

const live = createLive({
  source: await postgres(db, { tasks }),
  components: { Board, TaskRow },
  // The same on every server, so that each can open the others' tokens.
  secret: process.env.LIVE_SECRET,
});

const app = new Hono().use(live.middleware());
app.get("/", (c) =>
  live.render(
    c,
    <html lang="en">
      <head>
        <title>Two servers</title>
        <meta name="viewport" content="width=device-width" />
        <LiveScript />
      </head>
      <body>
        <Board />
      </body>
    </html>,
  ),
);

// Longer than the proxy keeps an idle connection, so that it never picks one that is being closed.
const serverOptions = { keepAliveTimeout: 65_000 };
serve({ fetch: app.fetch, hostname: "127.0.0.1", port: 0, serverOptions }, ({ port }) =>
  process.send?.(port),
);

async function stop(): Promise<void> {
  await live.close();
  process.exit();
}
for (const event of ["SIGTERM", "SIGINT", "disconnect"]) process.on(event, stop);

import type { Files } from "../files.ts";

const LIVE = `import { createLive } from "hono-live";
import { sqlite } from "hono-live/sqlite";
import { TaskList } from "./components/task-list.tsx";
import { db } from "./db/index.ts";
import * as schema from "./db/schema.ts";
import { ReloadOnSave } from "./layout.tsx";

export const live = createLive({
  source: sqlite(db, schema),
  components: { ReloadOnSave, TaskList },
  secret: process.env.LIVE_SECRET,
  // Open pages reload when this changes, which in development is at each restart.
  version: process.env.NODE_ENV === "production" ? process.env.APP_VERSION : String(Date.now()),
});`;

const PREVIEWS = `import { TaskListScenarios } from "./components/task-list.preview.tsx";

/** What the gallery at /previews shows. */
export const scenarios = {
  TaskList: TaskListScenarios,
};`;

const LAYOUT = `import { LiveScript } from "hono-live";
import type { ComponentChildren } from "preact";

/** Only a page with a live component hears of a restart. In development, this gives every page one. */
export const ReloadOnSave = () => null;

export function Layout({ title, children }: { title: string; children: ComponentChildren }) {
  return (
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>{title}</title>
        <link rel="icon" href="/icon.svg" />
        <link rel="stylesheet" href="/app.css" />
        <LiveScript />
      </head>
      <body>
        <main>{children}</main>
        {process.env.NODE_ENV !== "production" && <ReloadOnSave />}
      </body>
    </html>
  );
}`;

const APP = `import { fileURLToPath } from "node:url";
import { serveStatic } from "@hono/node-server/serve-static";
import { Hono } from "hono";
import { secureHeaders } from "hono/secure-headers";
import { previews } from "hono-live/previews";
import { TaskList } from "./components/task-list.tsx";
import { Layout } from "./layout.tsx";
import { live } from "./live.ts";
import { scenarios } from "./previews.ts";

export const app = new Hono();

app.use(secureHeaders({ contentSecurityPolicy: { defaultSrc: ["'self'"] }, referrerPolicy: "same-origin" }));
app.use(live.middleware({ app }));

app.get("/", (c) =>
  live.render(
    c,
    <Layout title="Tasks">
      <h1>Tasks</h1>
      <p>Open this page in a second window, and watch it follow.</p>
      <TaskList />
    </Layout>,
  ),
);

// Not served in production.
app.route("/previews", previews(live, scenarios, { layout: Layout }));

app.get(
  "*",
  (c, next) => {
    c.header("Cache-Control", "no-cache");
    return next();
  },
  serveStatic({ root: fileURLToPath(new URL("public", import.meta.url)) }),
);`;

const SERVER = `import type { Server } from "node:http";
import { serve } from "@hono/node-server";
import { app } from "./app.tsx";
import { db } from "./db/index.ts";
import { live } from "./live.ts";

const hostname = process.env.HOST || "127.0.0.1";
const port = Number(process.env.PORT || 3000);

const server = serve({ fetch: app.fetch, hostname, port }, (address) => {
  console.log(\`Listening at http://\${hostname}:\${address.port}\`);
}) as Server;

server.on("error", (error) => {
  console.error(\`\${error.message}\\nSet PORT or HOST to listen somewhere else.\`);
  process.exit(1);
});

// Open pages hold streams, so the server would never close by itself.
async function stop() {
  server.close();
  await live.close();
  server.closeAllConnections();
  db.$client.close();
}

process.on("SIGINT", stop).on("SIGTERM", stop);`;

const STYLESHEET = `/* In a layer, so that a component's own CSS outranks it. */
@layer base {
  :root {
    color-scheme: light dark;
    accent-color: #4a3fd1;
    font-family: system-ui, sans-serif;
    line-height: 1.5;
  }

  main {
    max-width: 36rem;
    margin: 2rem auto;
    padding: 0 1rem;
  }

  input,
  select,
  button {
    padding: 0.4rem 0.75rem;
    border: 1px solid #8b8f9c;
    border-radius: 0.5rem;
    font: inherit;
  }

  button {
    cursor: pointer;
  }
}`;

const ICON = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16">
  <title>Tasks</title>
  <circle cx="8" cy="8" r="7" fill="#4a3fd1" />
</svg>`;

export const SERVER_FILES: Files = {
  "src/server.ts": SERVER,
  "src/app.tsx": APP,
  "src/live.ts": LIVE,
  "src/layout.tsx": LAYOUT,
  "src/previews.ts": PREVIEWS,
  "src/public/app.css": STYLESHEET,
  "src/public/icon.svg": ICON,
};

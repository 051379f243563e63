import { Hono } from "hono";
import { getCookie } from "hono/cookie";
import { createLive, type Live, LiveScript } from "hono-live";
import { SECRET } from "../support/app.tsx";
import { createComponents, type Hooks } from "./components.fixture.tsx";
import type { Database } from "./database.fixture.ts";
import { PlannedFailure } from "./shifting.fixture.tsx";

export interface Server {
  app: Hono;
  live: Live;
  page: ReturnType<typeof createComponents>["page"];
  /** Nothing more of its reaches a page. */
  killed: boolean;
}

export async function startServer(database: Database, hooks: Hooks, errors: unknown[]): Promise<Server> {
  const handle = await database.connect();
  const { components, page } = createComponents(handle, hooks);
  const live = createLive({
    source: handle.source,
    bus: handle.bus,
    components,
    secret: SECRET,
    viewer: (c) => ({ id: getCookie(c, "viewer") as string }),
    onError: (error) => server.killed || error instanceof PlannedFailure || errors.push(error),
  });
  const app = new Hono().use(live.middleware());
  app.get("/", (c) =>
    live.render(
      c,
      <html lang="en">
        <head>
          <LiveScript />
        </head>
        <body>{page()}</body>
      </html>,
    ),
  );
  const server: Server = { app, live, page, killed: false };
  return server;
}

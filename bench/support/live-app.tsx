import { type Context, Hono } from "hono";
import { getCookie } from "hono/cookie";
import { createLive, LiveScript } from "hono-live";
import { sqlite } from "hono-live/sqlite";
import type { ComponentChildren } from "preact";
import { type openDatabase, schema } from "./sample.tsx";

/** An app with one page, whose viewer is named by a cookie. Any error ends the process. */
export function liveApp(
  db: ReturnType<typeof openDatabase>,
  components: object,
  body: (c: Context) => ComponentChildren,
) {
  const live = createLive({
    source: sqlite(db, schema),
    components,
    secret: "a-secret-for-benchmarks-of-32-characters",
    viewer: (c) => ({ id: Number(getCookie(c, "viewer") ?? 1) }),
    onError(error) {
      console.error(error);
      process.exit(1);
    },
  });
  const app = new Hono();
  app.use(live.middleware());
  app.get("/", (c) =>
    live.render(
      c,
      <html lang="en">
        <head>
          <LiveScript />
        </head>
        <body>{body(c)}</body>
      </html>,
    ),
  );
  return { app, live };
}

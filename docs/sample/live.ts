// The app that the manual's examples use. Its viewer is a row of `users`, which its sign-in middleware sets.
import { Hono } from "hono";
import { createLive } from "hono-live";
import { sqlite } from "hono-live/sqlite";
import { db, schema, type User } from "./db.ts";

declare module "hono-live" {
  interface Register {
    viewer: User;
  }
}

export const live = createLive({
  source: sqlite(db, schema),
  components: {},
  secret: process.env.LIVE_SECRET,
  viewer: (c) => c.get("user"),
});

export const app = new Hono<{ Variables: { user?: User } }>();
app.use(live.middleware({ app }));

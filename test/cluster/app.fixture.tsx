// One server process. `DATABASE` is a PostgreSQL URL or a SQLite file, and `REDIS_URL` makes Redis the bus.
import { createHash } from "node:crypto";
import { serve } from "@hono/node-server";
import { eq } from "drizzle-orm";
import { drizzle as onSqlite } from "drizzle-orm/better-sqlite3";
import { drizzle as onNodePostgres } from "drizzle-orm/node-postgres";
import * as pg from "drizzle-orm/pg-core";
import { drizzle as onPostgresJs } from "drizzle-orm/postgres-js";
import * as lite from "drizzle-orm/sqlite-core";
import { Hono } from "hono";
import { action, createLive, LiveList, LiveScript, toggle, viewer } from "hono-live";
import { postgres } from "hono-live/postgres";
import { redis } from "hono-live/redis";
import { sqlite } from "hono-live/sqlite";
import { z } from "zod";

const { DATABASE = "", DRIVER, REDIS_URL, VERSION } = process.env;

async function connect() {
  if (!DATABASE.startsWith("postgres:")) {
    const table = (name: string) =>
      lite.sqliteTable(name, { id: lite.integer().primaryKey(), text: lite.text() });
    const schema = { tasks: table("tasks"), notes: table("notes") };
    const db = onSqlite(DATABASE);
    return { ...schema, db, source: sqlite(db, schema) };
  }
  const table = (name: string) => pg.pgTable(name, { id: pg.integer().primaryKey(), text: pg.text() });
  const schema = { tasks: table("tasks"), notes: table("notes") };
  const db = DRIVER === "postgres.js" ? onPostgresJs(DATABASE) : onNodePostgres(DATABASE);
  return { ...schema, db, source: await postgres(db, schema) };
}

const { db, tasks, notes, source } = await connect();

/** Every task shows its note, which is a new subscription, only while it is open. */
async function Note({ id }: { id: number }) {
  const [note] = await db.select().from(notes).where(eq(notes.id, id));
  return <q>{note?.text}</q>;
}

function Task({ task, open, clicks }) {
  return (
    <li id={`task-${task.id}`}>
      <span>{task.text?.length > 100 ? `${task.text.length} characters` : task.text}</span>
      <button type="button" name="open" onClick={toggle(Task, "open")} />
      <button type="button" name="shout" onClick={Task.actions.shout}>
        {clicks}
      </button>
      <input />
      {open && <Note id={task.id} />}
    </li>
  );
}
Task.subscribesTo = { task: tasks };
Task.state = { clicks: 0 };
Task.clientState = { open: z.boolean().default(false) };
Task.actions = {
  shout: action(Task, async ({ props: { task, clicks }, set }) => {
    await db
      .update(tasks)
      .set({ text: `${task.text}!` })
      .where(eq(tasks.id, task.id));
    set({ clicks: clicks + 1 });
  }),
};

async function Total() {
  return <b id="total">{await db.$count(tasks)}</b>;
}
Total.shared = true;

function Room({ heard }) {
  return <p id="heard">{heard.join(" ")}</p>;
}
Room.state = { heard: [] };
Room.broadcasts = {
  stream: "room",
  receive: action(Room, z.object({ text: z.string() }), ({ props, params: { text }, set }) =>
    set({
      heard: [...props.heard, text.length > 100 ? createHash("sha256").update(text).digest("hex") : text],
    }),
  ),
};

/** Nothing in the database changes this, so only `live.disconnect` brings it up to date. */
const Role = () => <i id="role">{viewer()?.role}</i>;

const errors: string[] = [];
let renders: string[] = [];

const live = createLive({
  source,
  bus: REDIS_URL ? redis(REDIS_URL) : undefined,
  components: { Task, Note, Total, Room, Role },
  secret: "a-secret-for-tests-of-32-characters",
  version: VERSION,
  viewer: (c) => ({ id: c.req.header("x-viewer") as string, role: c.req.header("x-role") }),
  onError: (error) => errors.push(String(error)),
  around({ kind, component }, next) {
    if (kind === "render") renders.push(component);
    return next();
  },
});

const app = new Hono().use(live.middleware());
app.get("/", (c) =>
  live.render(
    c,
    <html lang="en">
      <head>
        <LiveScript />
      </head>
      <body data-version={VERSION}>
        <LiveList of={Task} as="ul" orderBy={{ id: "asc" }} limit={20} />
        <Total />
        <Room />
        <Role />
      </body>
    </html>,
  ),
);
app.post("/broadcast", async (c) => {
  await Promise.all((await c.req.json()).map((text: string) => live.broadcast("room", { text })));
  return c.json(null);
});
app.post("/disconnect", async (c) => c.json((await live.disconnect(await c.req.json())) ?? null));
app.post("/report", (c) => {
  const report = { ...live.stats(), errors, renders };
  renders = [];
  return c.json(report);
});

// An idle connection that the server closes could be one that a test has just picked.
const serverOptions = { keepAliveTimeout: 0 };
serve({ fetch: app.fetch, hostname: "127.0.0.1", port: 0, serverOptions }, ({ port }) =>
  process.send?.(port),
);
for (const event of ["SIGTERM", "disconnect"])
  process.on(event, () => live.close().then(() => process.exit()));

import { setTimeout as pass } from "node:timers/promises";
import { drizzle as onNodePostgres } from "drizzle-orm/node-postgres";
import { integer, pgTable, primaryKey, text } from "drizzle-orm/pg-core";
import { drizzle as onPostgresJs } from "drizzle-orm/postgres-js";
import fc from "fast-check";
import { postgres } from "hono-live/postgres";
import pg from "pg";
import { onTestFinished, test, vi } from "vitest";
import { runSql, startPostgres } from "../services/index.ts";
import { type Database, ROWS, TABLES } from "./database.fixture.ts";
import { scheduleCount, seed } from "./property.fixture.ts";
import { type Schedule, type Step, schedules } from "./schedule.fixture.ts";
import { play, type Setting } from "./world.fixture.ts";

const schema = {
  projects: pgTable("projects", { id: integer().primaryKey(), name: text().notNull() }),
  tasks: pgTable("tasks", {
    id: integer().primaryKey(),
    projectId: integer("project_id").notNull(),
    title: text().notNull(),
    done: integer().notNull(),
    rank: integer().notNull(),
  }),
  members: pgTable(
    "members",
    { projectId: integer("project_id").notNull(), userId: text("user_id").notNull() },
    (table) => [primaryKey({ columns: [table.projectId, table.userId] })],
  ),
};

const LISTENERS = "from pg_stat_activity where application_name = 'hono-live listener'";

/** Servers take the two drivers in turn. */
async function onPostgres(url: string): Promise<Database> {
  const job = new pg.Client(url);
  await job.connect();
  await job.query(`delete from members; delete from tasks; delete from projects; ${ROWS}`);
  const clients: { end(): Promise<unknown> }[] = [job];
  // A cut while a server is starting would fail its start.
  let last: Promise<unknown> = Promise.resolve();
  function inTurn(work: () => Promise<unknown>) {
    last = last.then(work, work);
    return last;
  }
  return {
    async connect() {
      const db =
        clients.length % 2
          ? onNodePostgres({ connection: { connectionString: url, max: 3, idleTimeoutMillis: 1000 } })
          : onPostgresJs({ connection: { url, max: 3, idle_timeout: 1 } });
      clients.push(db.$client);
      return { ...schema, db, source: await inTurn(() => postgres(db, schema)) } as never;
    },
    run: (statement) => job.query(statement),
    deafen: () => inTurn(() => runSql(url, `select pg_terminate_backend(pid) ${LISTENERS}`)),
    close: () => Promise.all(clients.map((client) => client.end())),
  };
}

/** Time is real here, so waits are a third as long, and no stream falls silent: a page takes 40 s to notice that. */
function hurried({ bursts, delays, routes }: Schedule): Schedule {
  const third = (milliseconds: number) => Math.ceil(milliseconds / 3);
  const hurry = (step: Step): Step => {
    if (step.kind === "cut") return { ...step, silently: false };
    return "lasts" in step ? { ...step, lasts: third(step.lasts) } : step;
  };
  return { bursts: bursts.slice(0, 3).map((steps) => steps.map(hurry)), delays: delays.map(third), routes };
}

const numRuns = scheduleCount(2);

test("pages converge on two servers and PostgreSQL", { timeout: 120_000 + 60_000 * numRuns }, async () => {
  const service = await startPostgres();
  onTestFinished(service.stop);
  await runSql(service.url, TABLES);
  const setting: Setting = {
    servers: 2,
    database: () => onPostgres(service.url),
    pass,
    // A notification may still be on its way when all else is at rest.
    verify: (check) => vi.waitFor(check, { timeout: 30_000, interval: 1000 }),
  };
  const property = fc.asyncProperty(schedules.map(hurried), (schedule) => play(setting, schedule));
  // A schedule doesn't run the same way twice in real time, so shrinking would mislead.
  await fc.assert(property, { seed, numRuns, endOnFailure: true });
});

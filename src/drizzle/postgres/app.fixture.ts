import { relations } from "drizzle-orm";
import { drizzle as nodePostgres } from "drizzle-orm/node-postgres";
import { integer, pgTable, text } from "drizzle-orm/pg-core";
import { drizzle as postgresJs } from "drizzle-orm/postgres-js";
import { afterAll, beforeAll, onTestFinished } from "vitest";
import { type PostgresService, runSql, startPostgres } from "../../../test/services/index.ts";
import { record } from "../source.fixture.ts";
import { postgres } from "./index.ts";

export const DRIVERS = ["node-postgres", "postgres.js"] as const;
export type DriverName = (typeof DRIVERS)[number];

export const projects = pgTable("projects", { id: integer().primaryKey(), name: text().notNull() });
export const tasks = pgTable("tasks", {
  id: integer().primaryKey(),
  projectId: integer().notNull(),
  title: text(),
});
export const schema = {
  projects,
  tasks,
  projectRelations: relations(projects, ({ many }) => ({ tasks: many(tasks) })),
  taskRelations: relations(tasks, ({ one }) => ({
    project: one(projects, { fields: [tasks.projectId], references: [projects.id] }),
  })),
};

export const SAMPLE = `
  create table projects (id integer primary key, name text not null unique);
  create table tasks (id integer primary key, project_id integer not null references projects on delete cascade, title text);
  insert into projects values (1, 'one'), (2, 'two');
  insert into tasks values (1, 1, 'a'), (2, 1, 'b'), (3, 2, 'c');`;

export function connect(driver: DriverName, url: string) {
  const config = { schema, casing: "snake_case" } as const;
  const db =
    driver === "node-postgres"
      ? nodePostgres(url, config)
      : postgresJs({ connection: { url, onnotice() {} }, ...config });
  onTestFinished(() => {
    // A pool's end() doesn't wait for its sockets, so a server that stops next can still fail one.
    if ("on" in db.$client) db.$client.on("error", () => {});
    return db.$client.end();
  });
  return db as ReturnType<typeof nodePostgres<typeof schema>>;
}

/** A source on a database that exists. */
export async function openSource(
  driver: DriverName,
  url: string,
  tables: object = schema,
  listenUrl?: string,
) {
  const db = connect(driver, url);
  const source = await postgres(db, tables, { listenUrl });
  onTestFinished(() => source.close());
  const heard = record(source);
  const bus = { messages: [] as string[], gaps: 0 };
  const marks = new Map<string, () => void>();
  source.bus.listen({
    message: (message) => (marks.get(message) ?? (() => bus.messages.push(message)))(),
    gap: () => bus.gaps++,
    error: (error) => heard.errors.push(error),
  });

  /** Notifications arrive in commit order, so a message to ourselves comes after every earlier change. */
  async function caughtUp() {
    const mark = `mark ${crypto.randomUUID()}`;
    await Promise.all([new Promise<void>((resolve) => marks.set(mark, resolve)), source.bus.publish(mark)]);
    source.settle();
  }

  /** The changes that `write` makes. Text runs on a connection of its own. */
  async function changesOf(write: string | (() => unknown)) {
    await caughtUp();
    heard.clear();
    await (typeof write === "string" ? runSql(url, write) : write());
    await caughtUp();
    return heard.changes;
  }
  return { url, db, source, heard, bus, caughtUp, changesOf };
}

/** One server for a file of tests, and a database for each test. */
export function useServer() {
  let server: PostgresService;
  beforeAll(async () => {
    server = await startPostgres();
  });
  afterAll(() => server?.stop());

  async function createDatabase(ddl = SAMPLE) {
    const url = await server.createDatabase();
    await runSql(url, ddl);
    return url;
  }
  return {
    server: () => server,
    createDatabase,
    openApp: async (driver: DriverName, ddl = SAMPLE, tables: object = schema) =>
      openSource(driver, await createDatabase(ddl), tables),
  };
}

import Sqlite from "better-sqlite3";
import { type BetterSQLite3Database, drizzle } from "drizzle-orm/better-sqlite3";
import { integer, primaryKey, sqliteTable, text } from "drizzle-orm/sqlite-core";
import { sqlite } from "hono-live/sqlite";
import type { Bus, BusListener } from "../../src/changes/bus.ts";
import type { Source } from "../../src/changes/source.ts";
import { inOrder, type Timing } from "./timing.fixture.ts";

const schema = {
  projects: sqliteTable("projects", { id: integer().primaryKey(), name: text().notNull() }),
  tasks: sqliteTable("tasks", {
    id: integer().primaryKey(),
    projectId: integer("project_id").notNull(),
    title: text().notNull(),
    done: integer().notNull(),
    rank: integer().notNull(),
  }),
  members: sqliteTable(
    "members",
    { projectId: integer("project_id").notNull(), userId: text("user_id").notNull() },
    (table) => [primaryKey({ columns: [table.projectId, table.userId] })],
  ),
};

export type Task = typeof schema.tasks.$inferSelect;
export type Project = typeof schema.projects.$inferSelect;

export const TABLES = `
  create table projects (id integer primary key, name text not null);
  create table tasks (
    id integer primary key, project_id integer not null references projects,
    title text not null, done integer not null, rank integer not null
  );
  create table members (project_id integer not null, user_id text not null, primary key (project_id, user_id));`;

export const ROWS = `
  insert into projects values (1, 'One'), (2, 'Two');
  insert into tasks values (1, 1, 'a', 0, 2), (2, 1, 'b', 1, 4), (3, 1, 'c', 0, 6), (4, 2, 'd', 0, 3), (5, 2, 'e', 0, 8);
  insert into members values (2, 'ann');`;

/** What one server has of the database. */
export type Handle = typeof schema & { db: BetterSQLite3Database; source: Source; bus?: Bus };

export interface Database {
  connect(): Promise<Handle>;
  /** Runs SQL as a job would, outside any request. */
  run(text: string): unknown;
  /** Cuts the connections on which the servers hear of commits and messages. */
  deafen?(milliseconds: number): Promise<unknown>;
  close(): unknown;
}

export function onSqlite(): Database {
  const client = new Sqlite(":memory:").exec(TABLES + ROWS);
  const db = drizzle(client);
  return {
    connect: async () => ({ ...schema, db, source: sqlite(db, schema) }),
    run: (text) => client.exec(text),
    close: () => client.close(),
  };
}

/** SQLite as PostgreSQL seems to several servers, but in virtual time: each hears of commits and messages late. */
export function withLag(timing: Timing): Database {
  const database = onSqlite();
  const listeners = new Set<(text: string) => void>();
  const comebacks = new Set<() => void>();
  let outages = 0;
  return {
    ...database,
    async deafen(milliseconds) {
      outages++;
      await timing.sleep(milliseconds);
      if (!--outages) for (const comeBack of comebacks) comeBack();
    },
    async connect() {
      const { source, ...rest } = await database.connect();
      const unlessDeaf = (later: ReturnType<typeof inOrder>) => (deliver: () => void) =>
        later(() => outages || deliver());
      const [laterChange, laterMessage] = [unlessDeaf(inOrder(timing)), unlessDeaf(inOrder(timing))];
      let listener: BusListener | undefined;
      const hear = (text: string) => laterMessage(() => listener?.message(text));
      listeners.add(hear);
      comebacks.add(() => listener?.gap());
      const bus: Bus = {
        async publish(text) {
          for (const each of listeners) each(text);
        },
        listen(given) {
          listener = given;
        },
        async close() {
          listeners.delete(hear);
          listener = undefined;
        },
      };
      const listen: Source["listen"] = ({ changes, reset, error }) =>
        source.listen({
          changes: (list) => laterChange(() => changes(list)),
          reset: () => laterChange(reset),
          error,
        });
      return { ...rest, bus, source: { ...source, listen } };
    },
  };
}

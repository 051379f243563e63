import Database from "better-sqlite3";
import { drizzle } from "drizzle-orm/better-sqlite3";
import { integer, primaryKey, sqliteTable, text } from "drizzle-orm/sqlite-core";
import { sqlite } from "hono-live/sqlite";

export const projects = sqliteTable("projects", {
  id: integer().primaryKey(),
  name: text().notNull(),
});

export const tasks = sqliteTable("tasks", {
  id: integer().primaryKey(),
  projectId: integer("project_id")
    .notNull()
    .default(1)
    .references(() => projects.id, { onDelete: "cascade" }),
  title: text().notNull(),
  done: integer({ mode: "boolean" }).notNull().default(false),
  rank: integer(),
});

export const members = sqliteTable(
  "members",
  { projectId: integer("project_id").notNull(), userId: text("user_id").notNull() },
  (table) => [primaryKey({ columns: [table.projectId, table.userId] })],
);

export const schema = { projects, tasks, members };

export type Task = typeof tasks.$inferSelect;
export type Project = typeof projects.$inferSelect;

/** Two projects, with a task in the first for each title. */
export function createDatabase(titles: string[] = [], file = ":memory:") {
  const client = new Database(file);
  client.exec(`
    create table projects (id integer primary key, name text not null);
    create table tasks (
      id integer primary key,
      project_id integer not null default 1 references projects on delete cascade,
      title text not null, done integer not null default 0, rank integer
    );
    create table members (project_id integer not null, user_id text not null, primary key (project_id, user_id));
    insert into projects values (1, 'One'), (2, 'Two');
  `);
  const insert = client.prepare("insert into tasks (title) values (?)");
  client.transaction(() => titles.map((title) => insert.run(title)))();
  const db = drizzle(client, { schema });
  return { client, db, source: sqlite(db, schema) };
}

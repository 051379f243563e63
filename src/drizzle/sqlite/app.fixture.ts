import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import Database from "better-sqlite3";
import { relations } from "drizzle-orm";
import { drizzle } from "drizzle-orm/better-sqlite3";
import { integer, sqliteTable, text } from "drizzle-orm/sqlite-core";
import { onTestFinished } from "vitest";
import { record } from "../source.fixture.ts";
import { sqlite } from "./index.ts";

export const projects = sqliteTable("projects", { id: integer().primaryKey(), name: text().notNull() });
export const tasks = sqliteTable("tasks", {
  id: integer().primaryKey(),
  projectId: integer().notNull(),
  title: text().notNull().default(""),
  rank: integer(),
  done: integer({ mode: "boolean" }).notNull().default(false),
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
  create table tasks (
    id integer primary key, project_id integer not null references projects on delete cascade,
    title text not null default '', rank integer, done integer not null default 0
  );
  create index tasks_rank on tasks (rank);
  insert into projects values (1, 'one'), (2, 'two');
  insert into tasks (id, project_id, title) values (1, 1, 'a'), (2, 1, 'b'), (3, 2, 'c');`;

/** A database in a file, its source, and a second connection that stands for another process. */
export function openApp(ddl = SAMPLE, tables: object = schema) {
  const folder = mkdtempSync(join(tmpdir(), "hono-live-"));
  const file = join(folder, "app.db");
  const client = new Database(file);
  client.exec(`pragma journal_mode = wal; pragma synchronous = off; ${ddl}`);
  const other = new Database(file);
  const db = drizzle(client, { schema, casing: "snake_case" });
  const source = sqlite(db, tables);
  const heard = record(source);
  onTestFinished(async () => {
    await source.close();
    client.close();
    other.close();
    rmSync(folder, { recursive: true });
  });

  /** The changes that `write` makes. */
  function changesOf(write: string | (() => unknown)) {
    source.settle();
    heard.clear();
    if (typeof write === "string") client.exec(write);
    else write();
    source.settle();
    return heard.changes;
  }
  return { db, client, other, source, heard, changesOf, file };
}

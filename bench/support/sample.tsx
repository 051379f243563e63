import type { Server } from "node:http";
import { createAdaptorServer } from "@hono/node-server";
import { drizzle } from "drizzle-orm/better-sqlite3";
import { integer, primaryKey, sqliteTable, text } from "drizzle-orm/sqlite-core";
import type { Hono } from "hono";
import type { ComponentChildren, VNode } from "preact";

export const tasks = sqliteTable("tasks", {
  id: integer().primaryKey(),
  projectId: integer().notNull(),
  title: text().notNull(),
  done: integer({ mode: "boolean" }).notNull().default(false),
});

export const members = sqliteTable(
  "members",
  { projectId: integer().notNull(), userId: integer().notNull() },
  (table) => [primaryKey({ columns: [table.userId, table.projectId] })],
);

export const schema = { tasks, members };

export type Task = typeof tasks.$inferSelect;

/** Tasks 1 to `count` are in project 1, and so are users 1 to `users`. */
export function openDatabase(count: number, users = 0, file = ":memory:") {
  const db = drizzle(file, { schema });
  const upTo = (last: number): string =>
    `with recursive n(i) as (select 1 union all select i + 1 from n where i < ${last})`;
  db.$client.exec(`
    pragma journal_mode = wal; pragma synchronous = normal;
    create table tasks (
      id integer primary key, projectId integer not null, title text not null, done integer not null default 0
    );
    create index tasks_project on tasks (projectId);
    create table members (projectId integer not null, userId integer not null, primary key (userId, projectId));
    ${upTo(count)} insert into tasks select i, 1, 'Sample task ' || i, 0 from n;
    ${upTo(users)} insert into members select 1, i from n;
  `);
  return db;
}

/** The markup that every server sends: about 300 bytes. */
export function rowMarkup(task: Task, children?: ComponentChildren): VNode {
  return (
    <li id={`task-${task.id}`} class={task.done ? "task task-done" : "task"}>
      <input type="checkbox" checked={task.done} aria-label="Done" />
      <a class="task-title" href={`/tasks/${task.id}`}>
        {task.title}
      </a>
      <span class="badge badge-project">Project {task.projectId}</span>
      <time datetime="2030-01-01">Due on 1 January</time>
      {children}
    </li>
  );
}

export const nodeServer = (app: Hono): Server => createAdaptorServer({ fetch: app.fetch }) as Server;

import { eq } from "drizzle-orm";
import { drizzle } from "drizzle-orm/better-sqlite3";
import { integer, sqliteTable, text } from "drizzle-orm/sqlite-core";
import { action, createLive } from "hono-live";
import { sqlite } from "hono-live/sqlite";
import type { VNode } from "preact";
import type { Task } from "./data.ts";
import { row } from "./markup.tsx";

export const tasks = sqliteTable("tasks", {
  id: integer().primaryKey(),
  title: text().notNull(),
  owner: text().notNull(),
  done: integer({ mode: "boolean" }).notNull(),
});

export const db = drizzle(":memory:");
db.run("create table tasks (id integer primary key, title text, owner text, done integer)");

export function TaskRow({ task }: { task: Task }): VNode {
  return row(task, TaskRow.actions.finish);
}
TaskRow.subscribesTo = { task: tasks };
TaskRow.actions = {
  finish: action(TaskRow, ({ props }) =>
    db.update(tasks).set({ done: true }).where(eq(tasks.id, props.task.id)),
  ),
};

export const live = createLive({
  source: sqlite(db, { tasks }),
  components: { TaskRow },
  secret: "a-secret-for-benchmarks-of-32-characters",
});

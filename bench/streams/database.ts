import { drizzle } from "drizzle-orm/better-sqlite3";
import { integer, sqliteTable, text } from "drizzle-orm/sqlite-core";

export const tasks = sqliteTable("tasks", { id: integer().primaryKey(), title: text().notNull() });

export type Task = typeof tasks.$inferSelect;

/** A page has a live list, and a live row for each of these. */
export const ROWS = 10;

export function openDatabase(file: string) {
  const db = drizzle(file);
  db.$client.exec("create table if not exists tasks (id integer primary key, title text not null)");
  const rows = Array.from({ length: ROWS }, (_, index) => ({ id: index + 1, title: "Sample" }));
  db.insert(tasks).values(rows).onConflictDoNothing().run();
  return db;
}

// The database that the manual's examples use.
import { drizzle } from "drizzle-orm/better-sqlite3";
import { integer, primaryKey, sqliteTable, text } from "drizzle-orm/sqlite-core";

export const users = sqliteTable("users", {
  id: integer().primaryKey(),
  name: text().notNull(),
  email: text().notNull(),
  admin: integer({ mode: "boolean" }).notNull().default(false),
});

export const projects = sqliteTable("projects", {
  id: integer().primaryKey(),
  name: text().notNull(),
});

export const members = sqliteTable(
  "members",
  {
    projectId: integer()
      .notNull()
      .references(() => projects.id),
    userId: integer()
      .notNull()
      .references(() => users.id),
  },
  (table) => [primaryKey({ columns: [table.projectId, table.userId] })],
);

export const tasks = sqliteTable("tasks", {
  id: integer().primaryKey(),
  projectId: integer()
    .notNull()
    .references(() => projects.id),
  title: text().notNull(),
  done: integer({ mode: "boolean" }).notNull().default(false),
  rank: integer().notNull().default(0),
});

export const messages = sqliteTable("messages", {
  id: integer().primaryKey(),
  userId: integer()
    .notNull()
    .references(() => users.id),
  body: text().notNull(),
  read: integer({ mode: "boolean" }).notNull().default(false),
});

export const schema = { users, projects, members, tasks, messages };
export const db = drizzle("app.db", { schema });

export type User = typeof users.$inferSelect;
export type Project = typeof projects.$inferSelect;
export type Member = typeof members.$inferSelect;
export type Task = typeof tasks.$inferSelect;
export type Message = typeof messages.$inferSelect;

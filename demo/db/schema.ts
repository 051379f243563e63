import { sql } from "drizzle-orm";
import { blob, index, integer, primaryKey, sqliteTable, text } from "drizzle-orm/sqlite-core";

// Never reused, so that an open page can't mistake a new row for one that was deleted.
const id = () => integer().primaryKey({ autoIncrement: true });
const flag = (initial = false) => integer({ mode: "boolean" }).notNull().default(initial);
const createdAt = () => integer({ mode: "timestamp" }).notNull().default(sql`(unixepoch())`);
const userId = () =>
  integer()
    .notNull()
    .references(() => users.id, { onDelete: "cascade" });
const projectId = () =>
  integer()
    .notNull()
    .references(() => projects.id, { onDelete: "cascade" });

export const users = sqliteTable("users", {
  id: id(),
  name: text().notNull(),
  email: text().notNull().unique(),
  bio: text().notNull().default(""),
  picture: text(),
  timeZone: text().notNull().default("UTC"),
  allowsPokes: flag(true),
});

export const sessions = sqliteTable("sessions", { id: text().primaryKey(), userId: userId() });

export const projects = sqliteTable("projects", {
  id: id(),
  name: text().notNull(),
  description: text().notNull().default(""),
});

export const members = sqliteTable(
  "members",
  {
    projectId: projectId(),
    userId: userId(),
    role: text({ enum: ["owner", "member"] })
      .notNull()
      .default("member"),
  },
  (table) => [primaryKey({ columns: [table.projectId, table.userId] })],
);

export const LABELS = ["bug", "design", "writing", "urgent"] as const;

export type Label = (typeof LABELS)[number];

export const tasks = sqliteTable(
  "tasks",
  {
    id: id(),
    projectId: projectId(),
    title: text().notNull(),
    done: flag(),
    notes: text().notNull().default(""),
    authorId: integer().references(() => users.id, { onDelete: "set null" }),
    assigneeId: integer().references(() => users.id, { onDelete: "set null" }),
    /** A calendar date, such as 2030-01-31. */
    dueOn: text(),
    labels: text({ mode: "json" }).$type<Label[]>().notNull().default([]),
    checklist: text({ mode: "json" })
      .$type<{ id: string; text: string; done: boolean }[]>()
      .notNull()
      .default([]),
  },
  (table) => [index("tasks_by_project").on(table.projectId)],
);

// Apart from its task, so that rendering a task never loads the file.
export const attachments = sqliteTable("attachments", {
  taskId: integer()
    .primaryKey()
    .references(() => tasks.id, { onDelete: "cascade" }),
  name: text().notNull(),
  content: blob({ mode: "buffer" }).notNull(),
});

export const messages = sqliteTable(
  "messages",
  { id: id(), projectId: projectId(), userId: userId(), text: text().notNull(), createdAt: createdAt() },
  (table) => [index("messages_by_project").on(table.projectId)],
);

/** One row for each page that has a project's chat open. */
export const visits = sqliteTable("visits", { id: id(), projectId: projectId(), userId: userId() });

export const activities = sqliteTable(
  "activities",
  { id: id(), projectId: projectId(), userId: userId(), text: text().notNull(), createdAt: createdAt() },
  (table) => [index("activities_by_project").on(table.projectId)],
);

export const notifications = sqliteTable(
  "notifications",
  {
    id: id(),
    userId: userId(),
    senderId: userId(),
    text: text().notNull(),
    read: flag(),
    createdAt: createdAt(),
  },
  (table) => [index("notifications_by_user").on(table.userId)],
);

export type User = typeof users.$inferSelect;
export type Project = typeof projects.$inferSelect;
export type Task = typeof tasks.$inferSelect;
export type Message = typeof messages.$inferSelect;
export type Activity = typeof activities.$inferSelect;
export type Notification = typeof notifications.$inferSelect;

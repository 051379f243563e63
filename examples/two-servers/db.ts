import { drizzle } from "drizzle-orm/node-postgres";
import { boolean, pgTable, serial, text } from "drizzle-orm/pg-core";

export const tasks = pgTable("tasks", {
  id: serial().primaryKey(),
  title: text().notNull(),
  done: boolean().notNull().default(false),
});

export type Task = typeof tasks.$inferSelect;

export const db = drizzle(process.env.DATABASE_URL as string);

import { fileURLToPath } from "node:url";
import { drizzle } from "drizzle-orm/better-sqlite3";
import { migrate } from "drizzle-orm/better-sqlite3/migrator";
import * as schema from "./schema.ts";

const inRepository = (path: string): string => fileURLToPath(new URL(`../../${path}`, import.meta.url));

export const db = drizzle(process.env.DATABASE_FILE || inRepository("demo.db"), {
  schema,
  casing: "snake_case",
});

db.$client.pragma("journal_mode = WAL");
// A migration that rebuilds a table drops the old one, which would cascade.
db.$client.pragma("foreign_keys = OFF");
migrate(db, { migrationsFolder: inRepository("drizzle") });
db.$client.pragma("foreign_keys = ON");

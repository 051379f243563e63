import { randomUUID } from "node:crypto";
import type { Files } from "../files.ts";

const CONFIG = `import { defineConfig } from "drizzle-kit";

export default defineConfig({
  dialect: "sqlite",
  schema: "./src/db/schema.ts",
  out: "./drizzle",
  dbCredentials: { url: process.env.DATABASE_FILE || "app.db" },
});`;

const SCHEMA = `import { integer, sqliteTable, text } from "drizzle-orm/sqlite-core";

export const tasks = sqliteTable("tasks", {
  id: integer().primaryKey({ autoIncrement: true }),
  title: text().notNull(),
  done: integer({ mode: "boolean" }).notNull().default(false),
});`;

const DB = `import { fileURLToPath } from "node:url";
import { drizzle } from "drizzle-orm/better-sqlite3";
import { migrate } from "drizzle-orm/better-sqlite3/migrator";
import * as schema from "./schema.ts";

const inApp = (path: string) => fileURLToPath(new URL(\`../../\${path}\`, import.meta.url));

export const db = drizzle(process.env.DATABASE_FILE || inApp("app.db"), { schema });

db.$client.pragma("journal_mode = WAL");
// A migration that rebuilds a table drops the old one, which would cascade.
db.$client.pragma("foreign_keys = OFF");
migrate(db, { migrationsFolder: inApp("drizzle") });
db.$client.pragma("foreign_keys = ON");`;

const TAG = "0000_create_tasks";

const MIGRATION = `CREATE TABLE \`tasks\` (
\t\`id\` integer PRIMARY KEY AUTOINCREMENT NOT NULL,
\t\`title\` text NOT NULL,
\t\`done\` integer DEFAULT false NOT NULL
);`;

// Drizzle applies what is newer than the last migration, so a fixed time keeps `new --force` from repeating this one.
const JOURNAL = {
  version: "7",
  dialect: "sqlite",
  entries: [{ idx: 0, version: "6", when: Date.UTC(2025, 0), tag: TAG, breakpoints: true }],
};

/** What drizzle-kit compares the schema with, to write the next migration. */
function snapshot(): object {
  const column = { primaryKey: false, notNull: true, autoincrement: false };
  const tasks = {
    name: "tasks",
    columns: {
      id: { name: "id", type: "integer", ...column, primaryKey: true, autoincrement: true },
      title: { name: "title", type: "text", ...column },
      done: { name: "done", type: "integer", ...column, default: false },
    },
    indexes: {},
    foreignKeys: {},
    compositePrimaryKeys: {},
    uniqueConstraints: {},
    checkConstraints: {},
  };
  return {
    version: "6",
    dialect: "sqlite",
    id: randomUUID(),
    prevId: "00000000-0000-0000-0000-000000000000",
    tables: { tasks },
    views: {},
    enums: {},
    _meta: { schemas: {}, tables: {}, columns: {} },
  };
}

export function databaseFiles(): Files {
  return {
    "drizzle.config.ts": CONFIG,
    [`drizzle/${TAG}.sql`]: MIGRATION,
    "drizzle/meta/_journal.json": JSON.stringify(JOURNAL, null, 2),
    "drizzle/meta/0000_snapshot.json": JSON.stringify(snapshot(), null, 2),
    "src/db/schema.ts": SCHEMA,
    "src/db/index.ts": DB,
  };
}

import { LiveError } from "../errors.ts";

const DRIVERS = {
  sqlite: "drizzle-orm/better-sqlite3",
  postgres: "drizzle-orm/node-postgres (with a Pool) or drizzle-orm/postgres-js",
};

export function unsupportedDriver(source: "sqlite" | "postgres", given: string): LiveError {
  return new LiveError(
    "unsupported-driver",
    `${source}(db, schema) was given ${given}. Pass the db that drizzle() from ${DRIVERS[source]} returns.`,
  );
}

export function unknownDrizzle(): LiveError {
  return new LiveError(
    "unknown-drizzle",
    "This version of drizzle-orm keeps its logger or its casing elsewhere, so queries can't be tracked. Install drizzle-orm 0.45.",
  );
}

export function emptySchema(caller: string): LiveError {
  return new LiveError(
    "empty-schema",
    `${caller} was given a schema with no table for this database. Pass the module that exports your tables: import * as schema from "./schema.ts".`,
  );
}

export function notATable(usedBy: string): LiveError {
  return new LiveError(
    "not-a-table",
    `${usedBy} names something that is not a Drizzle table of this database. Use a table from the schema, not an alias; read a view with a query.`,
  );
}

export function notOrdinary(table: string): LiveError {
  return new LiveError(
    "not-a-table",
    `A component subscribes to rows of "${table}", which is not an ordinary table of this database, so they would never update. Read it with a query instead.`,
  );
}

export function tableNotInSchema(table: string, usedBy: string): LiveError {
  return new LiveError(
    "table-not-in-schema",
    `${usedBy} uses the table "${table}", which is missing from the schema. Export it from the schema that the source is given.`,
  );
}

export function noPrimaryKey(table: string, usedBy: string): LiveError {
  return new LiveError(
    "no-primary-key",
    `${usedBy} uses the table "${table}", which has no primary key, so its rows can't be loaded again. Declare one in the schema, or read the table with a query.`,
  );
}

export function unwatchable(name: string, kind: string): LiveError {
  return new LiveError(
    "unwatchable-table",
    `A live component read "${name}", ${kind}, whose changes can't be seen. Run the query inside untracked(), and call dependOn() with the tables that change along with it.`,
  );
}

export function badListQuery(table: string, problem: string): LiveError {
  return new LiveError("bad-list-query", `A LiveList of "${table}" ${problem}`);
}

export function transactionLeftOpen(seconds: number): LiveError {
  return new LiveError(
    "transaction-left-open",
    `A transaction or an iterate() has been open on the SQLite connection for ${seconds} seconds, and nothing can render until it ends. Commit or roll back before rendering, or use db.transaction().`,
  );
}

export function captureFailed(cause: unknown): LiveError {
  return new LiveError(
    "capture-failed",
    `The triggers that report changes could not be installed: ${reasonOf(cause)}. It is tried again until the cause is gone.`,
    undefined,
    { cause },
  );
}

function reasonOf(cause: unknown): string {
  return cause instanceof Error ? cause.message || String((cause as { code?: string }).code) : String(cause);
}

export function unwatchedTable(table: string): LiveError {
  return new LiveError(
    "table-not-in-schema",
    `A live component read the table "${table}", which is missing from the schema, so its changes can't be seen. Export it from the schema that postgres(db, schema) is given, or run the query inside untracked().`,
  );
}

export function missingRight(table: string, cause: unknown): LiveError {
  return new LiveError(
    "missing-right",
    `This PostgreSQL role lacks a right that it needs to put triggers on "${table}": ${reasonOf(cause)}. Grant it, or run captureSql(schema).install as a role that has it, in a migration.`,
    undefined,
    { cause },
  );
}

export function cannotWatch(table: string, cause: unknown): LiveError {
  return new LiveError(
    "capture-failed",
    `The triggers that report changes to "${table}" could not be installed: ${reasonOf(cause)}. They need PostgreSQL 14 or later, and a moment when no transaction is writing to the table.`,
    undefined,
    { cause },
  );
}

export function otherFormat(installed: number, own: number): LiveError {
  const fix =
    installed > own
      ? "Upgrade hono-live on this server, or go back by running captureSql(schema).remove and then .install"
      : "Run this release's captureSql(schema).install in a migration";
  return new LiveError(
    "other-format",
    `The triggers in PostgreSQL are of format ${installed}, and this release of hono-live reads format ${own}, so each write re-renders everything. ${fix}.`,
  );
}

export function deafListener(): LiveError {
  return new LiveError(
    "listener-hears-nothing",
    "A test notification did not reach the listening connection, as happens behind a transaction pooler such as PgBouncer. Pass postgres(db, schema, { listenUrl }) with a direct URL of the same database.",
  );
}

export function listenerDown(cause: unknown): LiveError {
  return new LiveError(
    "listener-down",
    `The connection that listens to PostgreSQL is down: ${reasonOf(cause)}. Check the database, and listenUrl if you pass one. A running server reconnects and catches up by itself.`,
    undefined,
    { cause },
  );
}

/** The URL is left out, because it may hold a password. */
export function badRedisUrl(): LiveError {
  return new LiveError(
    "bad-redis-url",
    'redis(url) was given something that is not a Redis URL. Pass one such as "redis://localhost:6379", or "rediss://" for TLS.',
  );
}

export function redisDown(cause: unknown): LiveError {
  return new LiveError(
    "redis-down",
    `The connection to Redis is down: ${reasonOf(cause)}. Check Redis and its URL. The bus reconnects, and pages catch up, by themselves.`,
    undefined,
    { cause },
  );
}

export function notPublished(bus: "PostgreSQL" | "Redis", cause: unknown): LiveError {
  return new LiveError(
    "not-published",
    `A message for the other servers could not be handed to ${bus}: ${reasonOf(cause)}. It is not sent again; check that ${bus} is up.`,
    undefined,
    { cause },
  );
}

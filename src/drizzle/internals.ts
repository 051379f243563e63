import { type Column, entityKind, type Logger, type SQL, type Table } from "drizzle-orm";
import { unknownDrizzle, unsupportedDriver } from "../errors/database.ts";

/** The private parts of a Drizzle db that the sources lean on. No other file touches them. */
interface PrivateDb {
  session?: { logger?: Logger; options?: { logger?: Logger } };
  dialect?: {
    casing?: { getColumnCasing?(column: Column): string };
    sqlToQuery?(sql: SQL): { sql: string; params: unknown[] };
  };
  $client?: unknown;
  $primary?: unknown;
}

type OnQuery = (sql: string, params: unknown[]) => void;

export interface Internals {
  /** The kind of Drizzle's session, one of those asked for. */
  readonly driver: string;
  readonly client: unknown;
  columnName(column: Column): string;
  toQuery(sql: SQL): { sql: string; params: unknown[] };
  /** Calls back just before each query runs, prepared ones too, until the result is called. */
  onQuery(callback: OnQuery): () => void;
}

export function isAlias(table: Table): boolean {
  return (table as unknown as Record<symbol, unknown>)[Symbol.for("drizzle:IsAlias")] === true;
}

/** By logger, then by session: apps share loggers. Of one session's callbacks only the newest is called. */
const hooks = new WeakMap<Logger, { sessions: Map<object, OnQuery[]>; restore(): void }>();

function hook(logger: Logger, session: object, callback: OnQuery): () => void {
  let entry = hooks.get(logger);
  if (!entry) {
    const sessions = new Map<object, OnQuery[]>();
    // Prepared queries hold the logger itself, so it is changed in place.
    const restore = intercept(logger, "logQuery", (sql: string, params: unknown[]) => {
      for (const callbacks of sessions.values()) callbacks.at(-1)?.(sql, params);
    });
    entry = { sessions, restore };
    hooks.set(logger, entry);
  }
  const { sessions, restore } = entry;
  sessions.set(session, [...(sessions.get(session) ?? []), callback]);
  return () => {
    if (!sessions.get(session)?.includes(callback)) return;
    const others = sessions.get(session)?.filter((other) => other !== callback) ?? [];
    if (others.length > 0) sessions.set(session, others);
    else sessions.delete(session);
    if (sessions.size > 0) return;
    hooks.delete(logger);
    restore();
  };
}

/** Runs `before` ahead of a method of one object, until the result is called. */
export function intercept<Args extends unknown[]>(
  target: object,
  method: string,
  before: (...args: Args) => void,
): () => void {
  const methods = target as Record<string, (...args: Args) => unknown>;
  const original = methods[method] as (...args: Args) => unknown;
  const own = Object.hasOwn(target, method);
  let active = true;
  function wrapper(this: unknown, ...args: Args): unknown {
    if (active) before(...args);
    return original.apply(this, args);
  }
  methods[method] = wrapper;
  return () => {
    active = false;
    // Whoever wrapped it later still calls the wrapper.
    if (methods[method] !== wrapper) return;
    if (own) methods[method] = original;
    else delete methods[method];
  };
}

export function internalsOf(
  db: unknown,
  source: "sqlite" | "postgres",
  drivers: readonly string[],
): Internals {
  const { session, dialect, $client: client, $primary } = (db ?? {}) as PrivateDb;
  const driver = (session?.constructor as { [entityKind]?: string } | undefined)?.[entityKind];
  if ($primary) throw unsupportedDriver(source, "a db with read replicas, which can lag behind a change");
  if (!session || !driver) throw unsupportedDriver(source, "something that is not a Drizzle db");
  if (!drivers.includes(driver)) throw unsupportedDriver(source, `a db of ${driver.replace(/Session$/, "")}`);
  if (!client) throw unsupportedDriver(source, "a transaction");

  const { logger, options } = session;
  const columnName = dialect?.casing?.getColumnCasing?.bind(dialect.casing);
  const toQuery = dialect?.sqlToQuery?.bind(dialect);
  if (typeof logger?.logQuery !== "function" || !columnName || !toQuery) throw unknownDrizzle();
  if (source === "postgres" && !options) throw unknownDrizzle();

  return {
    driver,
    client,
    columnName,
    toQuery,
    onQuery(callback) {
      // Each PostgreSQL transaction makes a session from these options.
      if (options) options.logger = logger;
      return hook(logger, session, callback);
    },
  };
}

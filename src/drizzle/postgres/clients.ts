import type { Client, ClientConfig, Pool, PoolClient } from "pg";
import type { Options, Sql } from "postgres";
import { unsupportedDriver } from "../../errors/database.ts";

/** Runs SQL behind Drizzle's back, and gives the first value of the result. */
export type Query = (text: string, params?: string[]) => Promise<unknown>;

export interface ConnectionEvents {
  notification(channel: string, payload: string): void;
  lost(cause: unknown): void;
}

/** A connection of our own, which is never used again once it is lost. */
export interface Connection {
  readonly query: Query;
  end(): Promise<void>;
}

/** The app's client, whichever driver it is from. */
export interface AppClient {
  readonly query: Query;
  connect(url: string | undefined, events: ConnectionEvents): Promise<Connection>;
  /** Keeps a database restart from ending the process, until the result is called. */
  guard(onError: (error: unknown) => void): () => void;
}

const NAME = "hono-live listener";
const CONNECT_SECONDS = 10;
const ignore = (): void => {};

export function nodePostgres(client: unknown): AppClient {
  const pool = client as Pool & { Client?: new (config: ClientConfig) => Client };
  const { Client: PoolsClient } = pool;
  if (!PoolsClient) {
    throw unsupportedDriver(
      "postgres",
      "a db on a single Client, where a render could read an open transaction",
    );
  }
  const queryOn =
    (target: Pool | Client): Query =>
    async (text, values) =>
      (await target.query({ text, values, rowMode: "array" })).rows[0]?.[0];

  return {
    query: queryOn(pool),
    async connect(url, events) {
      // The pool hides its password from a spread.
      const { password, ssl } = pool.options;
      const own = new PoolsClient({
        ...(url ? { connectionString: url, ssl } : { ...pool.options, password }),
        application_name: NAME,
        connectionTimeoutMillis: CONNECT_SECONDS * 1000,
        keepAlive: true,
      });
      own.on("notification", ({ channel, payload = "" }) => events.notification(channel, payload));
      own.on("error", events.lost);
      await own.connect();
      return { query: queryOn(own), end: () => own.end() };
    },
    guard(onError) {
      // A client that is out of the pool, in a transaction, has no listener. Its next query rejects anyway.
      const onAcquire = (taken: PoolClient): void => void taken.off("error", ignore).on("error", ignore);
      pool.on("error", onError).on("acquire", onAcquire);
      return () => void pool.off("error", onError).off("acquire", onAcquire);
    },
  };
}

export function postgresJs(client: unknown): AppClient {
  const app = client as Sql;
  const queryOn =
    (target: Sql): Query =>
    async (text, params) =>
      (await target.unsafe(text, params).values())[0]?.[0];

  return {
    query: queryOn(app),
    async connect(url, events) {
      const { default: connect } = await import("postgres");
      // Not `listen()`: it has no way to notice a connection that died without closing.
      const settings = {
        max: 1,
        idle_timeout: null,
        max_lifetime: null,
        connect_timeout: CONNECT_SECONDS,
        fetch_types: false,
        types: {},
        connection: { ...(url ? {} : app.options.connection), application_name: NAME },
        onnotify: events.notification,
        onclose: (_id: number, cause: unknown) => events.lost(cause),
      };
      const { ssl } = app.options;
      const own = url
        ? connect(url, {
            ...(ssl && !url.includes("ssl") ? { ssl } : {}),
            ...settings,
          } as unknown as Options<never>)
        : connect({ ...app.options, ...settings } as unknown as Options<never>);
      return { query: queryOn(own), end: () => own.end({ timeout: 0 }) };
    },
    guard: () => ignore,
  };
}

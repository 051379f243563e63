import type { Bus } from "../../changes/bus.ts";
import { outside } from "../../changes/listeners.ts";
import type { Source } from "../../changes/source.ts";
import { readers } from "../../changes/tracking.ts";
import { createAnalyser } from "../dependencies.ts";
import { internalsOf } from "../internals.ts";
import { createTables, tablesIn } from "../tables.ts";
import { Capture } from "./capture.ts";
import { isTable } from "./capture-sql.ts";
import { nodePostgres, postgresJs } from "./clients.ts";
import { createDriver, type Executes } from "./driver.ts";

export { captureSql } from "./capture-sql.ts";

/**
 * Makes a Drizzle db on node-postgres or postgres.js the source of changes, and the default bus. It puts
 * triggers on the schema's tables, so writes from anywhere count. The db is used as before.
 *
 * @example
 * const live = createLive({ source: await postgres(db, schema), components, secret });
 */
export async function postgres(
  db: Executes,
  schema: object,
  options: {
    /** A direct URL of the same database, when the db goes through a transaction pooler. */
    listenUrl?: string;
  } = {},
): Promise<Source & { readonly bus: Bus }> {
  const internals = internalsOf(db, "postgres", ["NodePgSession", "PostgresJsSession"]);
  const tables = tablesIn(schema, isTable, "postgres(db, schema)");
  const client = (internals.driver === "NodePgSession" ? nodePostgres : postgresJs)(internals.client);
  const capture = new Capture(client, tables, options.listenUrl);
  try {
    await outside(() => capture.start());
  } catch (error) {
    await capture.close();
    throw error;
  }

  const analyse = createAnalyser(capture.setup);
  const unhook = internals.onQuery((text, params) => {
    const reader = readers.getStore();
    if (reader) for (const dependency of analyse(text, params)) reader.depend(dependency);
  });

  return {
    ...createTables(createDriver(db), tables, internals, capture.setup, analyse),
    bus: capture.bus,
    listen: (listener) => void capture.listeners.all.add(listener),
    settle: () => void capture.flush(),
    async close() {
      unhook();
      await capture.close();
    },
  };
}

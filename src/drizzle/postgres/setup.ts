import type { PgTable } from "drizzle-orm/pg-core";
import { cannotWatch, missingRight } from "../../errors/database.ts";
import type { Catalogs } from "../dependencies.ts";
import type { Path } from "../sql/equalities.ts";
import { installSql, pathOf } from "./capture-sql.ts";
import { CATALOG_SQL, type PostgresCatalog, parseCatalog, syntax } from "./catalog.ts";
import type { Query } from "./clients.ts";

/** The app's writes queue behind a waiting CREATE TRIGGER, so it gives way soon and is tried again. */
const LOCK_TIMEOUT = "500ms";
const INSUFFICIENT_PRIVILEGE = "42501";
/** A lock timeout, a deadlock, or a race with another server or a migration. */
const PASSING = /^(?:55P03|40P01|40001|23505|42P06|42723|42P01|XX000)$/;

export function foldedPathOf(table: PgTable): Path {
  return pathOf(table).map((name) => syntax.fold(name, true));
}

export interface Failure {
  readonly topic: string;
  readonly error: Error;
  /** Whether trying again may be enough. */
  readonly passing: boolean;
}

/** Keeps the catalog, and the triggers on the schema's tables, in step with the database. */
export class Setup implements Catalogs {
  current: PostgresCatalog = parseCatalog("[]", []);
  /** The schema's tables that exist and send no notifications. */
  failures: Failure[] = [];
  /** Whether some table's triggers are missing, or could not be brought up to date just then. */
  unfinished = false;
  readonly #query: Query;
  readonly #tables: ReadonlyMap<PgTable, Path>;
  /** By topic: the family as it was when its triggers were last seen to. */
  readonly #handled = new Map<string, string>();
  #json = "";

  constructor(query: Query, tables: readonly PgTable[]) {
    this.#query = query;
    this.#tables = new Map(tables.map((table) => [table, foldedPathOf(table)]));
  }

  /** A new `current` afterwards means that anything may have changed. */
  async update(): Promise<void> {
    await this.#read();
    const errors = new Map<string, unknown>();
    let tried = false;
    // One transaction for each table: holding several locks could deadlock with the app.
    for (const [table, path] of this.#tables) {
      const family = this.current.familyOf(path);
      if (!family || (family.captured && this.#handled.get(family.topic) === family.signature)) continue;
      tried = true;
      await this.#query(installSql([table], LOCK_TIMEOUT)).catch((cause) => errors.set(family.topic, cause));
    }
    if (tried) await this.#read();

    this.failures = [];
    this.unfinished = false;
    for (const path of this.#tables.values()) {
      const family = this.current.familyOf(path);
      if (!family) continue;
      const { topic } = family;
      const cause =
        errors.get(topic) ?? "one of its partitions has them switched off, or it has just changed";
      const { code = "" } = cause as { code?: string };
      // Triggers that are only out of date still report every write, so a role that can't mend them may run.
      if (family.captured && !PASSING.test(code)) this.#handled.set(topic, family.signature);
      else this.unfinished = true;
      if (family.captured) continue;
      const error = code === INSUFFICIENT_PRIVILEGE ? missingRight(topic, cause) : cannotWatch(topic, cause);
      this.failures.push({ topic, error, passing: !errors.has(topic) || PASSING.test(code) });
    }
  }

  async #read(): Promise<void> {
    const json = String(await this.#query(CATALOG_SQL));
    if (json === this.#json) return;
    this.current = parseCatalog(json, [...this.#tables.values()]);
    this.#json = json;
  }
}

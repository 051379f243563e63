import type { Database, Statement } from "better-sqlite3";
import type { Catalogs } from "../dependencies.ts";
import { readCatalog, type SqliteCatalog } from "./catalog.ts";

/** SQLite's counters of changes, and the catalog that goes with them. */
export class Versions implements Catalogs {
  readonly #client: Database;
  readonly #data: Statement;
  readonly #schema: Statement;
  #stamp: string;
  current: SqliteCatalog;

  constructor(client: Database) {
    this.#client = client;
    this.#data = this.#prepare("pragma main.data_version");
    this.#schema = this.#prepare("pragma main.schema_version");
    this.#stamp = this.#readStamp();
    this.current = readCatalog(client);
  }

  /** Moves when another connection commits. */
  data(): number {
    return this.#data.get() as number;
  }

  schema(): number {
    return this.#schema.get() as number;
  }

  /** Prepared afresh, because `PRAGMA temp_store` replaces the whole TEMP database. */
  temp(): number {
    return this.#prepare("pragma temp.schema_version").get() as number;
  }

  refresh(force = false): void {
    const stamp = this.#readStamp();
    if (stamp === this.#stamp && !force) return;
    this.current = readCatalog(this.#client);
    this.#stamp = stamp;
  }

  #prepare(sql: string): Statement {
    return this.#client.prepare(sql).pluck().safeIntegers(false);
  }

  #readStamp(): string {
    const attached = this.#prepare("select group_concat(name) from pragma_database_list where seq > 1").get();
    return `${this.schema()} ${this.temp()} ${attached}`;
  }
}

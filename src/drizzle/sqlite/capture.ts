import type { Database, Statement } from "better-sqlite3";
import type { Change } from "../../changes/change.ts";
import { outside, SourceListeners } from "../../changes/listeners.ts";
import type { SourceListener } from "../../changes/source.ts";
import { captureFailed, transactionLeftOpen } from "../../errors/database.ts";
import { intercept } from "../internals.ts";
import type { TableInfo } from "./catalog.ts";
import { OpenTransactions } from "./transactions.ts";
import {
  changesIn,
  install,
  LOG,
  NOTE,
  removeTriggers,
  triggerNames,
  undoneIn,
  uninstall,
} from "./triggers.ts";
import { Versions } from "./versions.ts";

const POLL_MS = 100;
const RETRY_MS = 2;
const WAIT_SECONDS = 5;
/** With more entries than this for one table between two drains, the whole table is reported. */
const MAX_ENTRIES = 1000;
const MAY_MIGRATE = /\b(?:create|alter|drop|temp_store)\b/i;
const ALTERS = /\balter\s+table\b/i;

/** On the connection, not in this module, so that a reloaded copy of the module finds it. */
const CAPTURE = Symbol.for("hono-live.sqlite.capture");
type Client = Database & { [CAPTURE]?: Capture };

interface Installed {
  readonly tables: readonly TableInfo[];
  readonly triggers: number;
  readonly read: Statement;
  readonly clear: Statement;
  readonly schema: number;
  temp: number;
}

/** Another process holds a lock, or an `iterate()` is open. */
function isBusy(error: unknown): boolean {
  const { code = "", message = "" } = error as { code?: string; message?: string };
  return /^SQLITE_(?:BUSY|LOCKED)/.test(code) || message.includes("connection is busy");
}

/** Sees the commits of one connection, for all the sources made from it. */
export class Capture {
  readonly versions: Versions;
  readonly transactions: OpenTransactions;
  readonly #client: Client;
  readonly #listeners = new SourceListeners();
  readonly #restore: (() => void)[];
  readonly #timer: NodeJS.Timeout;
  readonly #counts = new Map<number, number>();
  #installed: Installed | undefined;
  #data: number;
  #mustCheck = true;
  #scheduled = false;
  #working = false;
  #failing = false;
  #waiting: Promise<void> | undefined;

  static of(client: Client): Capture {
    return client[CAPTURE] ?? new Capture(client);
  }

  private constructor(client: Client) {
    this.#client = client;
    this.versions = new Versions(client);
    this.transactions = new OpenTransactions(client);
    this.#data = this.versions.data();
    client.function(NOTE, { safeIntegers: false }, (table: number) => this.#note(table));
    this.#restore = ["prepare", "exec"].map((method) => intercept(client, method, (sql) => this.#see(sql)));
    this.#timer = outside(() => setInterval(() => this.#poll(), POLL_MS).unref());
    Object.defineProperty(client, CAPTURE, { value: this, configurable: true });
  }

  add(listener: SourceListener): void {
    this.#flush();
    this.#listeners.all.add(listener);
    // So that the newcomer hears of a failure too.
    this.#failing = false;
  }

  remove(listener: SourceListener): void {
    if (this.#listeners.all.delete(listener) && this.#listeners.all.size === 0) this.#stop();
  }

  settle(): Promise<void> | undefined {
    if (this.#flush()) return undefined;
    const deadline = performance.now() + WAIT_SECONDS * 1000;
    const wait = async (): Promise<void> => {
      do {
        if (performance.now() > deadline) throw transactionLeftOpen(WAIT_SECONDS);
        await this.#pause();
      } while (!this.#flush());
    };
    return wait();
  }

  /** One timer, however many renders wait. */
  #pause(): Promise<void> {
    this.#waiting ??= new Promise((resolve) => {
      setTimeout(() => {
        this.#waiting = undefined;
        resolve();
      }, RETRY_MS);
    });
    return this.#waiting;
  }

  #note(table: number): number {
    const count = (this.#counts.get(table) ?? 0) + 1;
    this.#counts.set(table, count);
    this.transactions.wrote();
    this.#schedule();
    return count <= MAX_ENTRIES && this.#client[CAPTURE] === this ? 1 : 0;
  }

  /** Sees the text of each statement on the connection, to notice the app's own migrations at once. */
  #see(sql: unknown): void {
    if (this.#working || typeof sql !== "string" || !MAY_MIGRATE.test(sql)) return;
    this.#mustCheck = true;
    this.#schedule();
    // SQLite refuses to drop a column that a trigger names.
    if (ALTERS.test(sql)) this.#work(() => removeTriggers(this.#client));
  }

  #schedule(): void {
    if (this.#scheduled) return;
    this.#scheduled = true;
    const attempt = (): void => {
      this.#scheduled = false;
      if (this.#flush() || this.#scheduled) return;
      this.#scheduled = true;
      setTimeout(attempt, RETRY_MS).unref();
    };
    outside(() => setImmediate(attempt));
  }

  #poll(): void {
    if (!this.#client.open) this.#stop();
    else if (!this.transactions.isOpen()) {
      this.#mustCheck = true;
      this.#flush();
    }
  }

  /** Hands over what is committed. False while reads would see uncommitted rows. */
  #flush(): boolean {
    if (!this.#client.open) return true;
    // Also once stopped: a render that is still running would otherwise retry without pause, and freeze the process.
    if (this.transactions.isOpen()) return false;
    if (this.#client[CAPTURE] !== this) return true;
    if (this.#mustCheck) {
      this.#mustCheck = false;
      const before = this.#data;
      const mended = this.#work(() => {
        this.#data = this.versions.data();
        return this.#mend();
      });
      if (mended || this.#data !== before) this.#listeners.reset();
    }
    const installed = this.#installed;
    if (this.#counts.size === 0 || !installed) return true;

    let entries: unknown[][];
    try {
      entries = installed.read.all() as unknown[][];
      installed.clear.run();
    } catch (error) {
      if (isBusy(error)) return false;
      // The log is gone, as after `PRAGMA temp_store`. Installing again ends in a reset.
      this.#installed = undefined;
      this.#mustCheck = true;
      return this.#flush();
    }
    this.#listeners.changes(this.#drained(entries, installed.tables));
    return true;
  }

  #drained(entries: readonly unknown[][], tables: readonly TableInfo[]): Change[] {
    const topicOf = (table: number): string => (tables[table] as TableInfo).topic;
    const whole = new Set<number>();
    for (const [table, count] of this.#counts) if (count > MAX_ENTRIES) whole.add(table);
    const changes = changesIn(entries, tables, whole);
    for (const table of whole) changes.push({ topic: topicOf(table) });
    if (this.transactions.takeExposed()) {
      for (const table of undoneIn(entries, this.#counts))
        changes.push({ topic: topicOf(table), undone: true });
    }
    this.#counts.clear();
    return changes;
  }

  /** Runs statements of our own. A failure is reported once, and the next poll tries again. */
  #work<T>(run: () => T): T | undefined {
    this.#working = true;
    try {
      const result = run();
      this.#failing = false;
      return result;
    } catch (error) {
      if (!isBusy(error) && !this.#failing) {
        this.#failing = true;
        this.#listeners.error(captureFailed(error));
      }
      return undefined;
    } finally {
      this.#working = false;
    }
  }

  /** Installs the triggers again after a migration, and returns whether it had to. */
  #mend(): boolean {
    const { versions } = this;
    const client = this.#client;
    const schema = versions.schema();
    const temp = versions.temp();
    const old = this.#installed;
    const intact =
      old?.schema === schema && (old.temp === temp || triggerNames(client).length === old.triggers);
    if (intact) {
      old.temp = temp;
      // A temporary table or an attached database needs no triggers, but the catalog lists it.
      versions.refresh();
    } else {
      this.#installed = undefined;
      versions.refresh(old !== undefined);
      const { tables } = versions.current;
      const triggers = install(client, tables);
      const read = client.prepare(`select * from temp.${LOG}`).raw().safeIntegers(false);
      const clear = client.prepare(`delete from temp.${LOG}`);
      this.#installed = { tables, triggers, read, clear, schema, temp: versions.temp() };
      this.#counts.clear();
    }
    return !intact;
  }

  #stop(): void {
    clearInterval(this.#timer);
    for (const restore of this.#restore) restore();
    if (this.#client[CAPTURE] !== this) return;
    delete this.#client[CAPTURE];
    // If this fails or is rolled back, the triggers stay and do nothing.
    if (this.#client.open) this.#work(() => uninstall(this.#client));
  }
}

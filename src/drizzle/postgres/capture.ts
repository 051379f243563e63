import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import type { PgTable } from "drizzle-orm/pg-core";
import type { Change } from "../../changes/change.ts";
import { SourceListeners } from "../../changes/listeners.ts";
import { captureFailed, deafListener, otherFormat } from "../../errors/database.ts";
import { BUS_CHANNEL, NotifyBus } from "./bus.ts";
import { CHANGES_CHANNEL, FORMAT } from "./capture-sql.ts";
import { type PostgresCatalog, STAMP_SQL } from "./catalog.ts";
import type { AppClient } from "./clients.ts";
import { Link, within } from "./link.ts";
import { changeIn, formatOf } from "./notification.ts";
import { Setup } from "./setup.ts";

const PROBE_CHANNEL = "hono_live_probe";
const PROBE_MS = 3000;
/** How often to look for a migration. The same query shows that the connection is alive. */
const POLL_MS = 500;
const START_MS = 30_000;
/** Triggers that could not be installed are tried again at every so many polls. */
const RETRY_POLLS = 10;

/** Turns the database's notifications into changes, through migrations and lost connections. */
export class Capture {
  readonly listeners: SourceListeners = new SourceListeners();
  readonly setup: Setup;
  readonly bus: NotifyBus;
  readonly #client: AppClient;
  readonly #link: Link;
  readonly #unguard: () => void;
  #pending: Change[] = [];
  #onProbe: ((payload: string) => void) | undefined;
  #timer: NodeJS.Timeout | undefined;
  #stamp: unknown;
  /** The catalog that listeners were last reset for. Undefined when they are owed a reset. */
  #announced: PostgresCatalog | undefined;
  #reported = new Set<string>();
  #reportedFormat: number | undefined;
  #polls = 0;
  #closed = false;

  constructor(client: AppClient, tables: readonly PgTable[], listenUrl: string | undefined) {
    this.#client = client;
    this.setup = new Setup((text) => within(START_MS, client.query(text)), tables);
    const channels = {
      [CHANGES_CHANNEL]: (payload: string) => this.#receive(payload),
      [BUS_CHANNEL]: (payload: string) => this.bus.receive(payload),
      [PROBE_CHANNEL]: (payload: string) => this.#onProbe?.(payload),
    };
    this.#link = new Link(client, listenUrl, channels, {
      down: (error) => this.listeners.error(error),
      back: () => {
        this.listeners.reset();
        this.bus.listeners.each((listener) => listener.gap());
      },
    });
    this.bus = new NotifyBus(this.#link);
    this.#unguard = client.guard((error) => this.listeners.error(error));
  }

  async start(): Promise<void> {
    await this.#link.open();
    await this.#probe();
    const deadline = performance.now() + START_MS;
    for (;;) {
      this.#stamp = await this.#link.query(STAMP_SQL);
      await this.setup.update();
      const { failures } = this.setup;
      if (failures.length === 0) break;
      const fatal = failures.find(({ passing }) => !passing || performance.now() > deadline);
      if (fatal) throw fatal.error;
      await sleep(POLL_MS);
    }
    this.#announced = this.setup.current;
    this.#pollLater();
  }

  flush(): void {
    if (this.#pending.length > 0) this.listeners.changes(this.#pending.splice(0));
  }

  async close(): Promise<void> {
    this.#closed = true;
    clearTimeout(this.#timer);
    this.listeners.all.clear();
    await this.bus.close();
    await this.#link.close();
    this.#unguard();
  }

  /** Behind a transaction pooler LISTEN succeeds, and then nothing arrives. */
  async #probe(): Promise<void> {
    const id = randomUUID();
    const heard = new Promise<void>((resolve) => {
      this.#onProbe = (payload) => payload === id && resolve();
    });
    await this.#client.query(`notify ${PROBE_CHANNEL}, '${id}'`);
    await within(PROBE_MS, heard).catch(() => Promise.reject(deafListener()));
  }

  #receive(payload: string): void {
    const change = changeIn(payload, this.setup.current);
    if (!change) this.#notUnderstood(payload);
    else if (this.#pending.push(change) === 1) queueMicrotask(() => this.flush());
  }

  /** Something was written, so the next poll resets. */
  #notUnderstood(payload: string): void {
    this.#announced = undefined;
    const format = formatOf(payload) ?? FORMAT;
    if (format === FORMAT || format === this.#reportedFormat) return;
    this.#reportedFormat = format;
    this.listeners.error(otherFormat(format, FORMAT));
  }

  #pollLater(): void {
    if (!this.#closed)
      this.#timer = setTimeout(() => this.#poll().finally(() => this.#pollLater()), POLL_MS).unref();
  }

  async #poll(): Promise<void> {
    const { setup } = this;
    const errors = new Map<string, unknown>();
    try {
      const stamp = await this.#link.query(STAMP_SQL);
      const retry = setup.unfinished && ++this.#polls % RETRY_POLLS === 0;
      if (stamp !== this.#stamp || retry) await setup.update();
      this.#stamp = stamp;
    } catch (cause) {
      // The link reports its own outage.
      if (!this.#link.up) return;
      errors.set("", captureFailed(cause));
    }
    if (this.#announced !== setup.current) {
      this.#announced = setup.current;
      this.listeners.reset();
    }

    // Nothing tells of writes to these, so pages stay current by reading them again.
    this.listeners.changes(setup.failures.map(({ topic }) => ({ topic })));
    for (const { topic, error } of setup.failures) errors.set(topic, error);
    for (const [topic, error] of errors) if (!this.#reported.has(topic)) this.listeners.error(error);
    this.#reported = new Set(errors.keys());
  }
}

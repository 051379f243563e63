import { randomBytes } from "node:crypto";
import type { Bus, BusListener } from "../../changes/bus.ts";
import { Listeners } from "../../changes/listeners.ts";
import { notPublished } from "../../errors/database.ts";
import { type Link, within } from "./link.ts";

export const BUS_CHANNEL = "hono_live_bus";
/** A payload must be under 8,000 bytes. */
const PART_LENGTH = 7900;
const WAIT_MS = 5000;

interface Waiting {
  readonly text: string;
  resolve(): void;
  reject(error: unknown): void;
}

/**
 * Sends what is waiting as one JSON array, in parts, in one transaction. PostgreSQL delivers a
 * transaction's notifications together and in order, so parts from two senders never mix.
 */
export class NotifyBus implements Bus {
  readonly listeners: Listeners<BusListener> = new Listeners();
  readonly #link: Link;
  #waiting: Waiting[] = [];
  #sending: Promise<void> | undefined;
  #incoming = { id: "", parts: [] as string[] };
  #closed = false;

  constructor(link: Link) {
    this.#link = link;
  }

  publish(text: string): Promise<void> {
    if (this.#closed) return Promise.reject(notPublished("PostgreSQL", "the bus is closed"));
    return new Promise((resolve, reject) => {
      this.#waiting.push({ text, resolve, reject });
      this.#sending ??= this.#sendAll();
    });
  }

  listen(listener: BusListener): void {
    if (!this.#closed) this.listeners.all.add(listener);
  }

  async close(): Promise<void> {
    this.#closed = true;
    this.listeners.all.clear();
    if (this.#link.up) await this.#sending;
  }

  receive(payload: string): void {
    const [id = "", count, part = ""] = payload.split(" ");
    if (id !== this.#incoming.id) this.#incoming = { id, parts: [] };
    const { parts } = this.#incoming;
    if (parts.push(part) !== Number(count)) return;
    this.#incoming = { id: "", parts: [] };
    for (const text of textsIn(parts.join(""))) this.listeners.each((listener) => listener.message(text));
  }

  async #sendAll(): Promise<void> {
    while (this.#waiting.length > 0) {
      let batch: Waiting[] | undefined;
      try {
        await within(WAIT_MS, this.#link.ready());
        batch = this.#waiting.splice(0);
        await this.#send(batch.map(({ text }) => text));
        for (const { resolve } of batch) resolve();
      } catch (cause) {
        for (const { reject } of batch ?? this.#waiting.splice(0)) reject(notPublished("PostgreSQL", cause));
      }
    }
    this.#sending = undefined;
  }

  #send(texts: readonly string[]): Promise<unknown> {
    // JSON keeps NUL and lone surrogates, and base64 passes through any database encoding.
    const data = Buffer.from(JSON.stringify(texts)).toString("base64");
    const id = randomBytes(9).toString("base64");
    const count = Math.ceil(data.length / PART_LENGTH);
    // The index at the end stops equal parts from being folded into one.
    const payloads = Array.from(
      { length: count },
      (_, index) => `${id} ${count} ${data.slice(index * PART_LENGTH, (index + 1) * PART_LENGTH)} ${index}`,
    );
    return this.#link.query(
      `select count(pg_notify('${BUS_CHANNEL}', part)) from string_to_table($1, ',') part`,
      [payloads.join(",")],
    );
  }
}

/** Anything else on the channel is not ours, and is dropped. */
function textsIn(data: string): string[] {
  try {
    return (JSON.parse(Buffer.from(data, "base64").toString()) as unknown[]).filter(
      (text) => typeof text === "string",
    );
  } catch {
    return [];
  }
}

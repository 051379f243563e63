import { Redis } from "ioredis";
import type { Bus, BusListener } from "../changes/bus.ts";
import { Listeners } from "../changes/listeners.ts";
import { notPublished, redisDown } from "../errors/database.ts";

const WAIT_MS = 5000;
const PING_MS = 5000;
const SILENCE_MS = 10_000;
const MAX_RETRY_MS = 1000;

interface Waiting {
  send(): void;
  fail(cause: unknown): void;
}

/** One connection, on RESP3, where a subscriber may also publish. So a sender always hears itself. */
export class RedisBus implements Bus {
  readonly #redis: Redis;
  readonly #channel: string;
  readonly #listeners = new Listeners<BusListener>();
  readonly #waiting = new Set<Waiting>();
  readonly #sending = new Set<Promise<unknown>>();
  readonly #ping: NodeJS.Timeout;
  #subscribed = false;
  #reported = false;
  #closed = false;

  constructor(url: string) {
    const redis = new Redis(url, {
      protocol: 3,
      connectionName: "hono-live",
      retryStrategy: (tries) => Math.min(25 * 2 ** tries, MAX_RETRY_MS) * (0.5 + Math.random() / 2),
      socketTimeout: SILENCE_MS,
      // A message is sent at most once, and a gap is announced only when the subscription is back.
      autoResendUnfulfilledCommands: false,
      autoResubscribe: false,
      enableOfflineQueue: false,
      maxRetriesPerRequest: 0,
    });
    this.#redis = redis;
    // Pub/sub ignores the database number, but apps that are given different ones expect to be apart.
    this.#channel = `hono-live:${redis.options.db ?? 0}`;
    redis.on("ready", () => this.#subscribe());
    redis.on("message", (_channel: string, json: string) => this.#receive(json));
    redis.on("error", (cause) => this.#report(cause));
    redis.on("close", () => {
      this.#subscribed = false;
      this.#report("it was closed");
    });
    // A command that waits for its reply is what lets `socketTimeout` notice a dead connection.
    this.#ping = setInterval(() => redis.ping().catch(() => {}), PING_MS).unref();
  }

  publish(text: string): Promise<void> {
    return new Promise((resolve, reject) => {
      let timer: NodeJS.Timeout | undefined;
      const waiting: Waiting = {
        fail: (cause) => {
          clearTimeout(timer);
          this.#waiting.delete(waiting);
          reject(notPublished("Redis", cause));
        },
        send: () => {
          clearTimeout(timer);
          this.#waiting.delete(waiting);
          // JSON keeps lone surrogates, which UTF-8 can't.
          const sent = this.#redis
            .publish(this.#channel, JSON.stringify(text))
            .then(() => resolve(), waiting.fail);
          this.#sending.add(sent);
          void sent.then(() => this.#sending.delete(sent));
        },
      };
      if (this.#closed) waiting.fail("the bus is closed");
      else if (this.#subscribed) waiting.send();
      else {
        timer = setTimeout(waiting.fail, WAIT_MS, `no connection for ${WAIT_MS / 1000} seconds`);
        this.#waiting.add(waiting);
      }
    });
  }

  listen(listener: BusListener): void {
    if (!this.#closed) this.#listeners.all.add(listener);
  }

  async close(): Promise<void> {
    this.#closed = true;
    this.#listeners.all.clear();
    clearInterval(this.#ping);
    for (const waiting of this.#waiting) waiting.fail("the bus is closed");
    await Promise.all(this.#sending);
    this.#redis.disconnect();
  }

  async #subscribe(): Promise<void> {
    try {
      await this.#redis.subscribe(this.#channel);
    } catch (cause) {
      this.#report(cause);
      if (!this.#closed && this.#redis.status === "ready") this.#redis.disconnect(true);
      return;
    }
    this.#subscribed = true;
    this.#reported = false;
    for (const waiting of this.#waiting) waiting.send();
    // The first time too: a page may have opened while the connection was being made.
    this.#listeners.each((listener) => listener.gap());
  }

  #receive(json: string): void {
    let text: unknown;
    try {
      text = JSON.parse(json);
    } catch {
      // Not from a bus.
    }
    if (typeof text === "string") this.#listeners.each((listener) => listener.message(text));
  }

  /** Once for each outage. */
  #report(cause: unknown): void {
    if (this.#reported) return;
    this.#reported = true;
    this.#listeners.error(redisDown(cause));
  }
}

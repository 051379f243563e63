import { listenerDown } from "../../errors/database.ts";
import type { AppClient, Connection } from "./clients.ts";

const QUERY_MS = 10_000;
const END_MS = 1000;
const MAX_RETRY_MS = 1000;

export interface LinkEvents {
  /** Listening again, after a time when notifications were lost. */
  back(): void;
  /** Once for each outage. */
  down(error: unknown): void;
}

export function within<T>(milliseconds: number, work: Promise<T>): Promise<T> {
  let timer: NodeJS.Timeout;
  const late = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(new Error(`no answer in ${milliseconds / 1000} seconds`)), milliseconds);
  });
  return Promise.race([work, late]).finally(() => clearTimeout(timer));
}

function end(connection: Connection | undefined): Promise<void> | undefined {
  return connection && within(END_MS, connection.end()).catch(() => {});
}

/** The listening connection. Once opened, it comes back by itself until it is closed. */
export class Link {
  readonly #client: AppClient;
  readonly #url: string | undefined;
  readonly #channels: ReadonlyMap<string, (payload: string) => void>;
  readonly #events: LinkEvents;
  #connection: Connection | undefined;
  #reconnecting: Promise<void> | undefined;
  #queue: Promise<unknown> = Promise.resolve();
  #wake: (() => void) | undefined;
  #closed = false;

  constructor(
    client: AppClient,
    url: string | undefined,
    channels: Record<string, (payload: string) => void>,
    events: LinkEvents,
  ) {
    this.#client = client;
    this.#url = url;
    this.#channels = new Map(Object.entries(channels));
    this.#events = events;
  }

  get up(): boolean {
    return this.#connection !== undefined;
  }

  async open(): Promise<void> {
    let connection: Connection | undefined;
    let lost = false;
    try {
      connection = await this.#client.connect(this.#url, {
        notification: (channel, payload) => this.#channels.get(channel)?.(payload),
        lost: (cause) => {
          lost = true;
          if (connection) this.#lose(connection, cause);
        },
      });
      for (const channel of this.#channels.keys())
        await within(QUERY_MS, connection.query(`listen ${channel}`));
      if (lost || this.#closed) throw new Error("it closed while it was opening");
      this.#connection = connection;
    } catch (cause) {
      await end(connection);
      throw listenerDown(cause);
    }
  }

  /** Resolves when the link is up or closed. */
  async ready(): Promise<void> {
    await this.#reconnecting;
  }

  /** Queries run one at a time, in order. One that gets no answer shows that the connection is dead. */
  query(text: string, params?: string[]): Promise<unknown> {
    const result = this.#queue.then(async () => {
      const connection = this.#connection;
      if (!connection) throw new Error("the listening connection is down");
      try {
        return await within(QUERY_MS, connection.query(text, params));
      } catch (cause) {
        // An ordinary SQL error leaves the connection as it was.
        if ((cause as { severity?: string }).severity !== "ERROR") this.#lose(connection, cause);
        throw cause;
      }
    });
    this.#queue = result.catch(() => {});
    return result;
  }

  async close(): Promise<void> {
    const connection = this.#connection;
    this.#closed = true;
    this.#connection = undefined;
    this.#wake?.();
    await end(connection);
  }

  #lose(connection: Connection, cause: unknown): void {
    if (connection !== this.#connection) return;
    this.#connection = undefined;
    void end(connection);
    this.#reconnecting = this.#reconnect();
    this.#events.down(listenerDown(cause));
  }

  async #reconnect(): Promise<void> {
    for (let delay = 25; !this.#closed && !this.up; delay = Math.min(delay * 2, MAX_RETRY_MS)) {
      await new Promise<void>((resolve) => {
        const timer = setTimeout(resolve, delay * (0.5 + Math.random() / 2));
        this.#wake = () => resolve(clearTimeout(timer));
      });
      if (!this.#closed) await this.open().catch(() => {});
    }
    if (this.up) this.#events.back();
  }
}

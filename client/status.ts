import { type Cursor, DEFAULT_PATH } from "../src/protocol.ts";
import { signal } from "./instances.ts";

export type Status = "connecting" | "connected" | "offline" | "outdated";

/** What the page knows of its server. */
export const link: {
  status: Status;
  /** Where the middleware is mounted. */
  path: string;
  /** The newest from the stream. */
  cursor?: Cursor;
  /** Requests and queued work, for telling when the page is idle. */
  busy: number;
} = { status: "connecting", path: DEFAULT_PATH, busy: 0 };

export const statusChanged = signal<[Status]>();

export const isOutdated = (): boolean => link.status === "outdated";

/** "outdated" is final: only a reload leaves it. */
export function setStatus(status: Status): void {
  if (isOutdated()) return;
  const changed = link.status !== status;
  link.status = status;
  document.documentElement.dataset.live = status;
  if (changed) statusChanged.emit(status);
}

export function whileBusy<T>(work: Promise<T>): Promise<T> {
  link.busy++;
  return work.finally(() => link.busy--);
}

/** Random within a window that doubles, so that the pages of a server that restarts don't all return at once. */
export const backoff = (failures: number): number =>
  (0.25 + 0.75 * Math.random()) * Math.min(400 * 2 ** failures, 15_000);

/** Storage may be full or forbidden, and nothing here is worth failing for. */
export function stored<T>(name: string, ...value: [] | [T | undefined]): T | undefined {
  const key = `hono-live:${name}`;
  try {
    if (!value.length) return JSON.parse(sessionStorage.getItem(key) ?? "null") ?? undefined;
    if (value[0] === undefined) sessionStorage.removeItem(key);
    else sessionStorage.setItem(key, JSON.stringify(value[0]));
  } catch {}
  return undefined;
}

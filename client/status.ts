import { type Cursor, DEFAULT_PATH } from "../src/protocol.ts";
import { emitter } from "./emitter.ts";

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

export const statusChanged = emitter<[Status]>();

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

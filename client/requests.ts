import { type ErrorReply, OUTDATED, REPLY_HEADER } from "../src/protocol.ts";
import { link, setStatus } from "./status.ts";

/** The status of a request that the user stopped, so there is nothing to tell them. */
export const CANCELLED = -1;

/** Why a request got no answer that can be used. `status` is 0 if it got none at all. */
export class Failure extends Error {
  constructor(
    readonly status: number,
    message = status
      ? "Something went wrong. Please try again."
      : "The server could not be reached. Check your connection, then try again.",
  ) {
    super(message);
  }

  /** The server answered, where a lost connection or a gateway's error says only that it is away. */
  get refused(): boolean {
    return this.status > 0 && this.status < 502;
  }
}

let lifeline = new AbortController();

/** Gives the requests now in flight this long to finish. On a dead connection they would wait for minutes. */
export function abandonRequests(afterMs: number, reason?: Failure): void {
  const abandoned = lifeline;
  lifeline = new AbortController();
  setTimeout(() => abandoned.abort(reason), afterMs);
}

export const timeLimit = (ms: number): AbortSignal =>
  AbortSignal.any([lifeline.signal, AbortSignal.timeout(ms)]);

function unanswered(error: unknown): never {
  throw error instanceof Failure ? error : new Failure(0);
}

export async function send(route: string, body: unknown, signal = lifeline.signal): Promise<Response> {
  const init = {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify(body),
  };
  return checkOurs(
    await fetch(`${link.path}/${route}`, { ...init, redirect: "manual", signal }).catch(unanswered),
  );
}

/** A redirect, a refusal or a page that isn't ours means that a guard in front has turned the viewer away. */
export function checkOurs(response: Response): Response {
  if (response.headers.has(REPLY_HEADER)) return response;
  const { status } = response;
  if (status < 400 || status === 401 || status === 403) setStatus(OUTDATED);
  throw new Failure(status || 401, status === 413 ? "That is too large to send." : undefined);
}

/** The reply's JSON. An action that failed still has a reply; a request that was refused throws. */
export async function read<T extends object>(response: Response): Promise<T> {
  const body = (await response.json().catch(unanswered)) as T | ErrorReply;
  if (!("code" in body)) return body;
  if (body.code === OUTDATED) setStatus(OUTDATED);
  throw new Failure(response.status, body.message);
}

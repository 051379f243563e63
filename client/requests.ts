import { type ErrorReply, type Held, type HeldRequest, OUTDATED, REPLY_HEADER } from "../src/protocol.ts";
import { clock, type Instance } from "./instances.ts";
import { link, setStatus } from "./status.ts";

/** A request stops taking instances at about this many characters, inside nginx's default limit of 1 MiB. */
export const REQUEST_SIZE = 950_000;

/** Grandchildren and those below them are told of only while that costs little. */
const DEEP_SIZE = 16_000;

/** Builds what a request says of the page, and remembers it for when the reply comes. */
export class Telling {
  readonly at = clock();
  readonly held = new Map<Instance, Held>();
  readonly #tokens = new Map<string, number>();
  size = 0;

  token(token: string): number {
    if (!this.#tokens.has(token)) {
      this.#tokens.set(token, this.#tokens.size);
      this.size += token.length;
    }
    return this.#tokens.get(token) as number;
  }

  /** Whether the server got the instance's token and state. */
  has(instance: Instance): boolean {
    return this.held.get(instance)?.token !== undefined;
  }

  add(instance: Instance, withToken = true): Held {
    const held = this.held.get(instance) ?? { id: instance.id };
    if (instance.meta.client) held.client = instance.client;
    if (withToken) {
      held.token = this.token(instance.token);
      if (instance.state) held.state = [this.token(instance.state[0]), instance.state[1]];
    }
    if (!this.held.has(instance)) this.size += JSON.stringify(held).length + 1;
    this.held.set(instance, held);
    return held;
  }

  /** An instance that is to be rendered, with the client state above it and the instances below it. */
  addTarget(instance: Instance, withChildren = true): Held {
    for (let above = instance.parent; above; above = above.parent)
      if (above.meta.client) this.add(above, false);
    const held = this.add(instance);
    let level = withChildren ? [...instance.children] : [];
    for (let limit = REQUEST_SIZE; level.length; limit = Math.min(limit, this.size + DEEP_SIZE)) {
      level = level
        .filter((child) => this.size < limit && this.add(child))
        .flatMap((child) => [...child.children]);
    }
    return held;
  }

  body(): HeldRequest {
    return { tokens: [...this.#tokens.keys()], instances: [...this.held.values()], search: location.search };
  }
}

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

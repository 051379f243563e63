import type { Held, HeldRequest } from "../src/protocol.ts";
import { clock, type Instance } from "./instances.ts";

/** A request stops taking instances at about this many characters, inside nginx's default limit of 1 MiB. */
export const REQUEST_SIZE = 950_000;

/** Grandchildren and those below them are included only while that costs little. */
const DEEP_SIZE = 16_000;

/** What a request says that the page holds. It is kept for when the reply comes. */
export class Holdings {
  readonly at = clock();
  readonly held = new Map<Instance, Held>();
  readonly #tokens = new Map<string, number>();
  /** About how many characters it makes. */
  size = 0;

  /** The index of a token in the request. */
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

import { badRequest, LiveError, outdated, overLimit } from "../errors.ts";
import { type Held, type HeldRequest, sameJson } from "../protocol.ts";
import { type Audience, type Known, tokensFor } from "../render/pass.ts";
import type { Renderer } from "../render/renderer.ts";
import type { Opened, ServerState } from "../render/snapshot.ts";
import { recallToken } from "../render/token-reuse.ts";
import type { Tokens } from "../render/tokens.ts";

/** What a request says that its page holds, with each token opened once. */
export class Holdings {
  readonly known = new Map<string, Known>();
  readonly #opened = new Map<number, ReadonlyMap<string, Opened>>();
  #tokens: Tokens | undefined;

  constructor(
    readonly renderer: Renderer,
    readonly audience: Audience,
    readonly request: HeldRequest,
  ) {
    const most = renderer.mostInstances;
    if (request.instances.length > most) throw overLimit("instances", most, 413);
    for (const held of request.instances) {
      const snapshot = held.token === undefined ? undefined : this.open(held.token, held.id);
      const alone = held.token !== undefined && this.#opened.get(held.token)?.size === 1;
      this.known.set(held.id, {
        snapshot,
        soleToken: alone ? request.tokens[held.token as number] : undefined,
        state: snapshot && this.#stateOf(held, snapshot),
        client: held.client,
      });
    }
  }

  open(index: number, id: string): Opened {
    const token = this.request.tokens[index];
    if (token === undefined) throw badRequest("it names a token that it doesn't have");
    const snapshots =
      this.#opened.get(index) ?? recallToken(this.renderer, this.audience, token) ?? this.#unseal(token);
    this.#opened.set(index, snapshots);
    const snapshot = snapshots.get(id);
    if (!snapshot || !this.renderer.registry.named(snapshot.name)) throw outdated();
    return snapshot;
  }

  snapshot(id: string): Opened {
    const snapshot = this.known.get(id)?.snapshot;
    if (!snapshot) throw badRequest("it names an instance with no token");
    return snapshot;
  }

  #unseal(token: string): ReadonlyMap<string, Opened> {
    this.#tokens ??= tokensFor(this.renderer, this.audience);
    return this.#tokens.openInstances(token);
  }

  #stateOf(held: Held, snapshot: Opened): ServerState | undefined {
    if (!held.state) return snapshot.state;
    const persists =
      this.renderer.registry.named(snapshot.name)?.statics.persist && snapshot.key !== undefined;
    try {
      const from = this.open(...held.state);
      const identity = ({ name, rows, key }: Opened): unknown => [name, rows, key];
      const samePlace = from.id === snapshot.id && from.page.nonce === snapshot.page.nonce;
      if (!sameJson(identity(from), identity(snapshot)) || !(samePlace || persists)) throw outdated();
      // A form's errors are about what was typed on that page.
      return samePlace ? from.state : from.state && { values: from.state.values };
    } catch (error) {
      // State that a tab kept from before a deploy is dropped: reloading would only offer it again.
      if (persists && error instanceof LiveError) return snapshot.state;
      throw error;
    }
  }
}

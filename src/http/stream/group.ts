import { setImmediate as nextTurn } from "node:timers/promises";
import type { Dependency } from "../../changes/change.ts";
import type { Watchers } from "../../changes/watchers.ts";
import type { Renderer } from "../../render/renderer.ts";
import { Paced } from "./pace.ts";
import { type Subscription, sendStale } from "./stream.ts";

/** After this many writes to streams, the process gets on with its requests for a turn. */
const WRITES_PER_TURN = 1000;

export interface GroupHome {
  readonly renderer: Renderer;
  readonly watchers: Watchers<Subscription | Group>;
  readonly groups: Map<string, Group>;
}

/** Subscriptions that one piece of work brings up to date together: a shared render's, or a list's. */
export abstract class Group extends Paced {
  readonly members = new Set<Subscription>();
  dependencies: readonly Dependency[] = [];
  #closed = false;

  constructor(
    readonly home: GroupHome,
    readonly name: string,
  ) {
    super();
    home.groups.set(name, this);
  }

  /** One that joins meanwhile may be ahead of this update, and asks for another if it needs one. */
  protected abstract update(members: readonly Subscription[]): Promise<void>;

  protected async run(): Promise<void> {
    try {
      if (this.members.size) await this.update([...this.members]);
    } catch (error) {
      this.home.renderer.report(error, { kind: "background" });
      // Each page then asks for itself, and gets a fallback or tries again later.
      sendStale(this.members, true);
    }
  }

  /** Visits those that are still members. */
  protected async each(
    members: readonly Subscription[],
    visit: (member: Subscription) => void,
  ): Promise<void> {
    for (let index = 0; index < members.length; index++) {
      if (index && index % WRITES_PER_TURN === 0) await nextTurn();
      const member = members[index] as Subscription;
      if (member.group === this) visit(member);
    }
  }

  watch(dependencies: readonly Dependency[]): void {
    if (this.#closed) return;
    this.home.watchers.delete(this);
    this.dependencies = dependencies;
    this.home.watchers.add(this);
  }

  join(member: Subscription): void {
    member.group = this;
    this.members.add(member);
  }

  leave(member: Subscription): void {
    member.group = undefined;
    this.members.delete(member);
    // Not at once: a page that subscribes again leaves first, and the group must keep its pace.
    if (!this.members.size) queueMicrotask(() => this.#closeIfEmpty());
  }

  #closeIfEmpty(): void {
    if (this.members.size || this.#closed) return;
    this.#closed = true;
    this.cancel();
    this.home.watchers.delete(this);
    this.home.groups.delete(this.name);
  }
}

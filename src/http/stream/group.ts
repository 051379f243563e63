import type { Dependency } from "../../changes/change.ts";
import type { Watchers } from "../../changes/watchers.ts";
import type { Renderer } from "../../render/renderer.ts";
import { Paced } from "./pace.ts";
import { type Subscription, sendStale } from "./stream.ts";

export interface GroupHome {
  readonly renderer: Renderer;
  readonly watchers: Watchers<Subscription | Group>;
  readonly groups: Map<string, Group>;
}

/** Subscriptions that one piece of work brings up to date together: a shared render's, or a list's. */
export abstract class Group extends Paced {
  readonly members = new Set<Subscription>();
  dependencies: readonly Dependency[] = [];

  constructor(
    readonly home: GroupHome,
    readonly name: string,
  ) {
    super();
    home.groups.set(name, this);
  }

  protected abstract update(): Promise<void>;

  protected async run(): Promise<void> {
    try {
      if (this.members.size) await this.update();
    } catch (error) {
      this.home.renderer.report(error, { kind: "background" });
      // Each page then asks for itself, and gets a fallback or tries again later.
      sendStale(this.members, true);
    }
  }

  watch(dependencies: readonly Dependency[]): void {
    this.home.watchers.delete(this);
    this.dependencies = dependencies;
    if (this.members.size) this.home.watchers.add(this);
  }

  join(member: Subscription): void {
    member.group = this;
    this.members.add(member);
  }

  leave(member: Subscription): void {
    this.members.delete(member);
    if (this.members.size) return;
    this.cancel();
    this.home.watchers.delete(this);
    this.home.groups.delete(this.name);
  }
}

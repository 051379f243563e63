import { editsBetween, nextKeys } from "../../changes/list-edits.ts";
import type { RowKey } from "../../changes/source.ts";
import { readers } from "../../changes/tracking.ts";
import { Scope } from "../../component/scope.ts";
import type { ListDelta } from "../../render/fragment.ts";
import { digestOf, type ListPlan } from "../../render/list.ts";
import { committed } from "../../render/pass.ts";
import type { Opened } from "../../render/snapshot.ts";
import { Tokens } from "../../render/tokens.ts";
import { QUEUED_SECONDS } from "../perform.ts";
import { Group, type GroupHome } from "./group.ts";
import { type Subscription, sendStale } from "./stream.ts";

/** A change with more edits than this is sent as a stale list, which is rendered whole. */
const MOST_EDITS = 500;

interface Step {
  readonly digest: string;
  readonly keys: readonly RowKey[];
  /** Absent when the list is to be rendered whole. */
  readonly sealed?: string;
}

/** The pages that show one list. Its keys are read once for all of them, and each is sent the edits. */
export class ListGroup extends Group {
  static add(home: GroupHome, member: Subscription, snapshot: Opened, plan: ListPlan): void {
    const name = `list ${plan.name()}`;
    const group = home.groups.get(name) ?? new ListGroup(home, name, plan);
    const digest = snapshot.digest as string;
    const { listKeys, feed } = home.renderer;
    member.shown = { digest, keys: listKeys.get(digest) };
    group.join(member);
    if (group.members.size === 1) group.watch([plan.dependency]);
    if (!member.shown.keys || feed.mayHaveChanged(group.dependencies, snapshot.cursor)) group.request();
  }

  constructor(
    home: GroupHome,
    name: string,
    readonly plan: ListPlan,
  ) {
    super(home, name);
  }

  protected async update(): Promise<void> {
    const { renderer } = this.home;
    // One that joins during the read may be ahead of it, and has asked for another if it needs one.
    const members = [...this.members];
    const current = await committed(renderer, { path: "", viewer: undefined, search: "" }, (pass) =>
      readers.run(new Scope(pass, ""), () => this.plan.list.keys()),
    );
    const steps = new Map<string, Step>();
    const whole: Subscription[] = [];
    for (const member of members) {
      if (!member.shown || !this.members.has(member)) continue;
      const { digest: from, keys } = member.shown;
      const known = keys ? from : `unknown ${from}`;
      const step = steps.get(known) ?? this.#step(from, keys, current);
      steps.set(known, step);
      if (step.digest !== from && (!step.sealed || member.stream.behind)) {
        whole.push(member);
        continue;
      }
      member.shown = step;
      if (step.sealed)
        member.stream.send({ type: "delta", id: member.id, from, to: step.digest, sealed: step.sealed });
    }
    sendStale(whole, true);
  }

  #step(from: string, shown: readonly RowKey[] | undefined, current: readonly RowKey[]): Step {
    const { renderer } = this.home;
    const keys = shown ? nextKeys(shown, current, this.plan.rowProp.only) : current;
    const edits = shown && editsBetween(shown, keys);
    if (shown && !edits?.length) return { digest: from, keys: shown };
    const digest = digestOf(renderer, keys);
    // To or from no rows, `empty` comes or goes.
    if (!edits || edits.length > MOST_EDITS || !shown.length || !keys.length) return { digest, keys };
    const delta: ListDelta = { edits, digest };
    return {
      digest,
      keys,
      sealed: new Tokens(renderer).seal("delta", delta, this.plan.name() + from, QUEUED_SECONDS),
    };
  }
}

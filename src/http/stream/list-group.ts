import { editsBetween, nextKeys } from "../../changes/list-edits.ts";
import type { RowKey } from "../../changes/source.ts";
import { readers } from "../../changes/tracking.ts";
import { Scope } from "../../component/scope.ts";
import { digestOf, type ListDelta, type ListPlan } from "../../render/list.ts";
import { committed } from "../../render/pass.ts";
import type { Opened } from "../../render/snapshot.ts";
import { Tokens } from "../../render/tokens.ts";
import { QUEUED_SECONDS } from "../perform.ts";
import { Group, type GroupHome } from "./group.ts";
import { type Shown, type Subscription, sendStale } from "./stream.ts";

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
    const unconfirmed = feed.mayHaveChanged(group.dependencies, snapshot.cursor);
    member.shown = { digest, keys: listKeys.get(digest), unconfirmed };
    group.join(member);
    if (unconfirmed || !member.shown.keys) group.request();
  }

  readonly #label: string;

  constructor(
    home: GroupHome,
    name: string,
    readonly plan: ListPlan,
  ) {
    super(home, name);
    this.#label = plan.name();
    this.watch([plan.dependency]);
  }

  protected async update(members: readonly Subscription[]): Promise<void> {
    const current = await committed(this.home.renderer, { path: "", viewer: undefined, search: "" }, (pass) =>
      readers.run(new Scope(pass, ""), () => this.plan.list.keys()),
    );
    const steps = new Map<string, Step>();
    await this.each(members, (member) => {
      const { digest: from, keys } = member.shown as Shown;
      const known = keys ? from : `unknown ${from}`;
      const step = steps.get(known) ?? this.#step(from, keys, current);
      steps.set(known, step);
      const { digest: to, sealed } = step;
      if (to !== from && (!sealed || member.stream.behind)) return sendStale([member], true);
      // A page may have moved on from its token by edits that were under way, and only it can tell.
      if (sealed || (member.shown as Shown).unconfirmed)
        member.stream.send({ type: "delta", id: member.id, from, to, sealed: sealed ?? "" });
      member.shown = step;
    });
  }

  #step(from: string, shown: readonly RowKey[] | undefined, current: readonly RowKey[]): Step {
    const { renderer } = this.home;
    const keys = shown ? nextKeys(shown, current, this.plan.rowProp.only, this.plan.limit) : current;
    const edits = shown && editsBetween(shown, keys);
    if (shown && !edits?.length) return { digest: from, keys: shown };
    const digest = digestOf(renderer, keys);
    // To or from no rows, `empty` comes or goes.
    if (!edits || edits.length > MOST_EDITS || !shown.length || !keys.length) return { digest, keys };
    const delta: ListDelta = { edits, digest };
    return {
      digest,
      keys,
      sealed: new Tokens(renderer).seal("delta", delta, this.#label + from, QUEUED_SECONDS),
    };
  }
}

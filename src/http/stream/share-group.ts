import { setImmediate as nextTurn } from "node:timers/promises";
import { compact } from "../../changes/compact.ts";
import { type StreamMessage, sameJson } from "../../protocol.ts";
import { renderFragment, replyOf } from "../../render/fragment.ts";
import { committed, type Known, Pass } from "../../render/pass.ts";
import { RecentRows } from "../../render/recent-rows.ts";
import { type SharedResult, sharedRender } from "../../render/shared.ts";
import type { Opened } from "../../render/snapshot.ts";
import { sharedHtml } from "../../render/stitch.ts";
import { isChild, type Template } from "../../render/template.ts";
import { admit, instanceFrom } from "../../render/tree.ts";
import { unsealValue } from "../../render/values.ts";
import { Group, type GroupHome } from "./group.ts";
import { type Subscription, sendStale } from "./stream.ts";
import { encodeMessage } from "./wire.ts";

/** How many viewers are authorized at once. */
const AT_ONCE = 64;

/** A viewer whose `authorize` takes longer than this fetches for itself, and holds up no one else. */
const PATIENCE_MS = 1000;

const snapshotOf = (member: Subscription): Opened => member.snapshot as Opened;

/** Has pages fetch for themselves. */
function refetch(members: readonly Subscription[]): void {
  for (const member of members) member.edition = undefined;
  sendStale(members, true);
}

/** The pages that show one shared render. It is made once, and the same bytes go down every stream. */
export class ShareGroup extends Group {
  static add(home: GroupHome, member: Subscription, snapshot: Opened): void {
    const [name, dependencies, digest] = snapshot.share as NonNullable<Opened["share"]>;
    const group = home.groups.get(name) ?? new ShareGroup(home, name);
    member.snapshot = snapshot;
    const authorizes = home.renderer.registry.named(snapshot.name)?.statics.authorize !== undefined;
    member.guarded = authorizes || snapshot.lineage.guards.length > 0;
    member.hasDigest = digest !== undefined;
    group.join(member);
    // Pushes bring no token, so this one may name neither the page's HTML nor what a render now reads.
    if (home.renderer.feed.mayHaveChanged(dependencies, snapshot.cursor)) {
      group.request();
      return;
    }
    member.edition = { digest };
    if (!sameJson(group.dependencies, dependencies))
      group.watch(compact([...group.dependencies, ...dependencies]));
  }

  protected async update(members: readonly Subscription[]): Promise<void> {
    const { renderer } = this.home;
    const first = members[0] as Subscription;
    const snapshot = snapshotOf(first);
    const result = await committed(
      renderer,
      { path: first.stream.path, viewer: undefined, search: "" },
      (pass) => sharedRender(instanceFrom(pass, snapshot)),
    );
    const { template, failure, dependencies, cursor } = result;
    // A render that threw may not have got as far as all that it reads.
    this.watch(failure ? compact([...this.dependencies, ...dependencies]) : dependencies);
    if (renderer.feed.mayHaveChanged(dependencies, cursor)) this.request();
    if (failure) renderer.report(failure.error, { kind: "render", component: snapshot.name });

    const due = members.filter((member) => member.edition !== result.edition);
    if (!template || template.personal) refetch(due.filter((member) => member.group === this));
    else if (template.holes.some(isChild)) await this.#pushFragments(due, result);
    else await this.#pushHtml(due, result, template);
  }

  async #pushHtml(members: readonly Subscription[], result: SharedResult, template: Template): Promise<void> {
    const { edition, cursor } = result;
    const css = template.css as string[] | undefined;
    const bytes = encodeMessage({ type: "share", share: this.name, cursor, html: sharedHtml(template), css });
    const send = (member: Subscription): void => {
      const { stream } = member;
      // A page whose token has no digest may fetch other HTML without subscribing again.
      const shown = member.hasDigest && member.edition?.digest;
      member.edition = edition;
      if (shown && shown === edition.digest) return;
      if (stream.behind) refetch([member]);
      else stream.writeOnce(bytes);
    };
    const guarded: Subscription[] = [];
    await this.each(members, (member) => {
      if (member.guarded) guarded.push(member);
      else send(member);
    });
    await this.#askEach(guarded, (member) => this.#stillAdmits(member, result), send);
  }

  /** Live components inside it need each viewer's own ids and tokens. No component's function runs again. */
  #pushFragments(members: readonly Subscription[], { edition }: SharedResult): Promise<void> {
    return this.#askEach(
      members,
      (member) => this.#fragmentFor(member),
      (member, message) => {
        member.edition = edition;
        member.stream.send(message);
      },
    );
  }

  /** Works something out for each viewer, a few at a time. With no answer, the page fetches for itself. */
  async #askEach<Answer>(
    members: readonly Subscription[],
    ask: (member: Subscription) => Promise<Answer | undefined | false>,
    use: (member: Subscription, answer: Answer) => void,
  ): Promise<void> {
    for (let at = 0; at < members.length; at += AT_ONCE) {
      if (at) await nextTurn();
      const waiting = new Set(members.slice(at, at + AT_ONCE).filter((member) => member.group === this));
      // The page's own request meets the same error, and reports it.
      const answered = Promise.allSettled(
        [...waiting].map(async (member) => {
          const answer = await ask(member);
          if (answer && waiting.delete(member) && member.group === this) use(member, answer);
        }),
      );
      await new Promise((resolve) => {
        const timer = setTimeout(resolve, PATIENCE_MS).unref();
        answered.then(() => resolve(clearTimeout(timer)));
      });
      refetch([...waiting].filter((member) => member.group === this));
      waiting.clear();
    }
  }

  #passFor({ stream: { path, viewer } }: Subscription): Pass {
    const pass = new Pass(this.home.renderer, { path, viewer, search: "" });
    pass.rows = new RecentRows(pass);
    return pass;
  }

  /** False also when `authorize` now reads other things, so that the page subscribes to those. */
  async #stillAdmits(member: Subscription, { rows }: SharedResult): Promise<boolean> {
    const pass = this.#passFor(member);
    const snapshot = snapshotOf(member);
    const given = { rows, values: unsealValue(snapshot.props, pass.renderer.registry), region: undefined };
    const asGiven = { ...snapshot, given };
    const instance = instanceFrom(pass, asGiven);
    if (!(await admit(instance)) || pass.sawUncommitted) return false;
    const read = instance.scope.dependencies;
    if (!read) return !snapshot.dependencies.length;
    return sameJson(read.size > 1 ? compact(read) : [...read], snapshot.dependencies);
  }

  async #fragmentFor(member: Subscription): Promise<StreamMessage | undefined> {
    const { stream } = member;
    if (stream.behind) return undefined;
    const { revision } = stream;
    const pass = this.#passFor(member);
    const known = new Map<string, Known>();
    for (const { id, snapshot } of stream.subscriptions.values()) if (snapshot) known.set(id, { snapshot });
    pass.known = known;
    const fragment = await renderFragment(pass, snapshotOf(member));
    if (fragment.html === undefined || pass.sawUncommitted) return undefined;
    return { type: "push", revision, ...replyOf(pass, [fragment]) };
  }
}

import { compact } from "../../changes/compact.ts";
import { sameJson } from "../../protocol.ts";
import { renderFragment, replyOf } from "../../render/fragment.ts";
import { committed, type Known, Pass } from "../../render/pass.ts";
import { RowLoader } from "../../render/row-loader.ts";
import { sharedRender } from "../../render/shared.ts";
import type { Opened } from "../../render/snapshot.ts";
import { sharedHtml } from "../../render/stitch.ts";
import { admit, instanceFrom } from "../../render/tree.ts";
import { Group, type GroupHome } from "./group.ts";
import { type Stream, type Subscription, sendStale } from "./stream.ts";
import { encodeMessage } from "./wire.ts";

const AT_ONCE = 32;

const snapshotOf = (member: Subscription): Opened => member.snapshot as Opened;

async function inBatches<T>(items: readonly T[], work: (item: T) => Promise<void>): Promise<void> {
  for (let at = 0; at < items.length; at += AT_ONCE)
    await Promise.all(items.slice(at, at + AT_ONCE).map(work));
}

/** The pages that show one shared render. It is made once, and the same bytes go down every stream. */
export class ShareGroup extends Group {
  static add(home: GroupHome, member: Subscription, snapshot: Opened): void {
    const [name, dependencies] = snapshot.share as NonNullable<Opened["share"]>;
    const group = home.groups.get(name) ?? new ShareGroup(home, name);
    member.snapshot = snapshot;
    group.join(member);
    // Either may be the newer. The next render settles it.
    if (!sameJson(group.dependencies, dependencies))
      group.watch(compact([...group.dependencies, ...dependencies]));
  }

  protected async update(): Promise<void> {
    const { renderer } = this.home;
    const [first] = this.members as unknown as [Subscription];
    const { template, dependencies, cursor } = await committed(
      renderer,
      { path: first.stream.path, viewer: undefined, search: "" },
      (pass) => sharedRender(instanceFrom(pass, snapshotOf(first))),
    );
    this.watch(dependencies);
    if (renderer.feed.mayHaveChanged(dependencies, cursor)) this.request();
    if (!template || template.personal) return sendStale(this.members);
    if (template.holes.length) return inBatches([...this.members], (member) => this.#pushFragment(member));

    const html = sharedHtml(template);
    const bytes = encodeMessage({
      type: "share",
      share: this.name,
      cursor,
      html,
      css: template.css as string[],
    });
    const hasAuthorize = renderer.registry.named(snapshotOf(first).name)?.statics.authorize !== undefined;
    const sent = new Set<Stream>();
    const send = (member: Subscription): void => {
      const { stream } = member;
      if (stream.behind) sendStale([member]);
      else if (stream.subscriptions.size === 1) stream.write(bytes);
      else if (sent.size < sent.add(stream).size) stream.write(bytes);
    };
    const guarded: Subscription[] = [];
    for (const member of this.members) {
      if (hasAuthorize || snapshotOf(member).lineage.guards.length) guarded.push(member);
      else send(member);
    }
    const rows = new RowLoader();
    await inBatches(guarded, async (member) => {
      if (await this.#stillAdmits(member, rows)) send(member);
      else sendStale([member], true);
    });
  }

  #passFor({ stream: { path, viewer } }: Subscription): Pass {
    return new Pass(this.home.renderer, { path, viewer, search: "" });
  }

  /** False also when `authorize` now reads other things, so that the page subscribes to those. */
  async #stillAdmits(member: Subscription, rows: RowLoader): Promise<boolean> {
    const pass = this.#passFor(member);
    pass.rows = rows;
    const instance = instanceFrom(pass, snapshotOf(member));
    try {
      if (!(await admit(instance)) || pass.sawUncommitted) return false;
      return sameJson(compact(instance.scope.dependencies ?? []), compact(snapshotOf(member).dependencies));
    } catch {
      // The page's own request meets the same error, and reports it.
      return false;
    }
  }

  /** Live components inside it need each viewer's own ids and tokens. No component's function runs again. */
  async #pushFragment(member: Subscription): Promise<void> {
    const { stream } = member;
    if (!this.members.has(member)) return;
    const { revision } = stream;
    const pass = this.#passFor(member);
    const known = new Map<string, Known>();
    for (const { id, snapshot } of stream.subscriptions.values()) if (snapshot) known.set(id, { snapshot });
    pass.known = known;
    const fragment = stream.behind ? undefined : await renderFragment(pass, snapshotOf(member));
    if (fragment?.html === undefined || pass.sawUncommitted) sendStale([member], true);
    else stream.send({ type: "push", revision, ...replyOf(pass, [fragment]) });
  }
}

import type { Feed } from "../../changes/feed.ts";
import { Watchers } from "../../changes/watchers.ts";
import { overLimit } from "../../errors.ts";
import { forAll } from "../../maybe-promise.ts";
import type { SubscribeRequest, Values } from "../../protocol.ts";
import { passesGuards } from "../../render/access.ts";
import type { Instance } from "../../render/instance.ts";
import { planList } from "../../render/list.ts";
import { type Audience, committed } from "../../render/pass.ts";
import type { Renderer } from "../../render/renderer.ts";
import type { Opened } from "../../render/snapshot.ts";
import { admit, instanceFrom } from "../../render/tree.ts";
import { subscriptionsOf } from "../../render/watching.ts";
import { Holdings } from "../holdings.ts";
import type { Hub } from "./hub.ts";
import { ListGroup } from "./list-group.ts";
import { arrive, isStaying } from "./presence.ts";
import { ShareGroup } from "./share-group.ts";
import { type Stream, Subscription, sendStale } from "./stream.ts";

/** An instance that a page asks to watch, after `authorize`. */
export interface Applicant {
  readonly snapshot: Opened;
  readonly instance: Instance;
  /** "hidden" and "unsure" hear only that they are stale. "unsure" and "rejected" must render and ask again. */
  verdict: "admitted" | "hidden" | "unsure" | "rejected";
  props?: Values;
}

/** Opens the tokens of a request and runs `authorize` for each. Nothing is subscribed yet. */
export function examine(
  renderer: Renderer,
  audience: Audience,
  request: SubscribeRequest,
): Promise<Applicant[]> {
  const { known } = new Holdings(renderer, audience, request);
  return committed(renderer, audience, async (pass) => {
    pass.known = known;
    const applicants: Applicant[] = [];
    for (const { snapshot } of known.values()) {
      if (snapshot)
        applicants.push({ snapshot, instance: instanceFrom(pass, snapshot), verdict: "admitted" });
    }
    await forAll(applicants, judge);
    return applicants;
  });
}

function judge(applicant: Applicant): void | Promise<void> {
  const { snapshot, instance } = applicant;
  const { authorize, onConnect, onDisconnect } = instance.definition.statics;
  if (snapshot.status === "refused" || snapshot.status === "gone") {
    // It watches only what could bring it back.
    applicant.verdict = "hidden";
    return;
  }
  const needsProps = authorize || onConnect || onDisconnect || snapshot.digest !== undefined;
  if (!needsProps && !snapshot.lineage.guards.length) return;
  const check = async (): Promise<void> => {
    if (needsProps) applicant.props = await admit(instance);
    if (!(needsProps ? applicant.props : await passesGuards(instance))) applicant.verdict = "rejected";
  };
  // The render that follows meets the same error and reports it. If that lasts, a later change tries again.
  return check().catch(() => {
    applicant.verdict = snapshot.status === "failed" ? "hidden" : "unsure";
  });
}

/** Changes a stream's subscriptions, and tells the page what changed since each was rendered. */
export function applySubscriptions(
  hub: Hub,
  stream: Stream,
  applicants: Applicant[],
  request: SubscribeRequest,
): void {
  if (!stream.open) return;
  for (const id of request.remove ?? []) {
    const subscription = stream.subscriptions.get(id);
    if (subscription) hub.remove(subscription);
  }
  const fresh = applicants.filter(({ snapshot }) => !stream.subscriptions.has(snapshot.id));
  if (stream.subscriptions.size + fresh.length > hub.limits.instances) {
    throw overLimit("instances", hub.limits.instances, 413);
  }
  const added = new Map<Subscription, Opened>();
  const rejected: string[] = [];
  for (const applicant of applicants) {
    const subscription = replace(hub, stream, applicant);
    if (subscription) added.set(subscription, applicant.snapshot);
    if (!subscription || applicant.verdict === "unsure") rejected.push(applicant.snapshot.id);
  }
  stream.revision = request.revision ?? stream.revision;
  if (rejected.length) stream.send({ type: "rejected", ids: rejected });
  renewAged(hub, added.keys());
  catchUp(hub.renderer.feed, added);
}

/** A tab that is only ever glanced at would otherwise be gone before the beat that renews its tokens. */
function renewAged(hub: Hub, subscriptions: Iterable<Subscription>): void {
  const now = Date.now() / 1000;
  const aged = [...subscriptions].filter(({ renewAt }) => now > renewAt);
  for (const subscription of aged) subscription.renewAt = now + hub.limits.tokenSeconds / 2;
  sendStale(aged, true);
}

function replace(
  hub: Hub,
  stream: Stream,
  { snapshot, instance, verdict, props }: Applicant,
): Subscription | undefined {
  const { definition } = instance;
  const earlier = stream.subscriptions.get(snapshot.id);
  const presence = verdict === "admitted" && isStaying(earlier, snapshot) ? earlier?.presence : undefined;
  if (earlier && presence) earlier.presence = undefined;
  if (earlier) hub.remove(earlier);
  if (verdict === "rejected") return undefined;

  const admitted = verdict === "admitted";
  const shared = admitted && snapshot.share;
  const own = shared ? [] : subscriptionsOf(definition, snapshot);
  const renewAt = snapshot.expires - hub.limits.tokenSeconds / 2;
  const subscription = new Subscription(stream, snapshot.id, [...own, ...snapshot.dependencies], renewAt);
  hub.add(subscription);
  if (!admitted) return subscription;

  const receives = snapshot.streams?.filter((topic, index) => topic && definition.broadcasts[index]?.receive);
  if (receives?.length) subscription.receives = receives as string[];
  if (shared) ShareGroup.add(hub, subscription, snapshot);
  if (props && snapshot.digest !== undefined) {
    subscription.snapshot = snapshot;
    ListGroup.add(hub, subscription, snapshot, planList(hub.renderer, props));
  }
  const { onConnect, onDisconnect } = definition.statics;
  if (props && (onConnect || onDisconnect))
    subscription.presence = presence ?? arrive(instance, snapshot, props);
  return subscription;
}

interface Candidate {
  readonly subscription: Subscription;
  readonly dependencies: Subscription["dependencies"];
}

function catchUp(feed: Feed, added: ReadonlyMap<Subscription, Opened>): void {
  const byCursor = new Map<string, { snapshot: Opened; candidates: Candidate[] }>();
  for (const [subscription, snapshot] of added) {
    if (snapshot.cursor[0] === feed.epoch && snapshot.cursor[1] === feed.position) continue;
    const name = snapshot.cursor.join();
    const batch = byCursor.get(name) ?? { snapshot, candidates: [] };
    byCursor.set(name, batch);
    batch.candidates.push({
      subscription,
      dependencies: subscription.dependencies,
    });
  }
  const stale: Subscription[] = [];
  for (const { snapshot, candidates } of byCursor.values()) {
    const changes = feed.since(snapshot.cursor);
    const found = new Set<Candidate>(changes ? [] : candidates);
    if (changes) {
      const watchers = new Watchers<Candidate>();
      for (const candidate of candidates) watchers.add(candidate);
      for (let at = 0; at < changes.length && found.size < candidates.length; at++) {
        watchers.match(changes[at] as (typeof changes)[number], found);
      }
    }
    for (const { subscription } of found) stale.push(subscription);
  }
  sendStale(stale);
}

import type { Dependency } from "../changes/change.ts";
import type { Cursor } from "../protocol.ts";
import { fingerprint } from "./ids.ts";
import type { Inputs, Place } from "./template.ts";

/** One call of `live.render` or `live.html`. */
export interface Page {
  readonly nonce: string;
  /** Its origin and path. The query string comes from the browser, since `inUrl` changes it. */
  readonly url: string;
}

/**
 * An ancestor's `authorize` with the props that it had, sealed into each descendant: a token can't be
 * paired with another render of that ancestor.
 */
export interface Guard extends Omit<Inputs, "slots"> {
  /** Changes only with the props that `authorize` read, so that others don't re-render the descendants. */
  readonly signature: string;
}

export interface Lineage {
  /** The nearest ancestor of each name that has actions or client state, and its `basisOf` at the time. */
  readonly owners: readonly (readonly [name: string, id: string, basis: string])[];
  readonly guards: readonly Guard[];
}

export const NO_LINEAGE: Lineage = { owners: [], guards: [] };

/** "refused" and "gone" leave a comment, "lazy" a placeholder and "failed" a fallback. */
export type Status = "shown" | "refused" | "gone" | "lazy" | "failed";

export interface ServerState {
  /** From `sealValue`. */
  readonly values?: string;
  /** What each form has to remember, by its `formKey`. */
  readonly forms?: Readonly<Record<string, unknown>>;
}

/** What a token holds of one instance. */
export interface Snapshot extends Inputs {
  readonly id: string;
  readonly page: Page;
  readonly lineage: Lineage;
  readonly place: Place;
  readonly key?: string;
  readonly state?: ServerState;
  readonly status: Status;
  readonly offers?: readonly string[];
  /** What its `authorize` and its own render read, its rows aside. */
  readonly dependencies: readonly Dependency[];
  /** The topic of each entry of `broadcasts`. */
  readonly streams?: readonly (string | null)[];
  /** The shared render that it shows, what that read, and the digest of its HTML. */
  readonly share?: readonly [name: string, dependencies: readonly Dependency[], digest?: string];
  readonly digest?: string;
}

export interface Opened extends Snapshot {
  /** Taken before anything was read. */
  readonly cursor: Cursor;
  /** In seconds since 1970. */
  readonly expires: number;
}

/** Names the props and state that an instance's offers were made with. */
export function basisOf(props: string, state: ServerState | undefined): string {
  if (!props && !state?.values) return "";
  return fingerprint(JSON.stringify([props, state?.values]), 16);
}

export const guardsText = (lineage: Lineage): string => lineage.guards.map((guard) => guard.signature).join();

/** Equal for two snapshots of an instance when a subscription made from one serves the other. */
export function subscriptionText(snapshot: Snapshot): string {
  const { status, props, dependencies, streams, share, digest, lineage } = snapshot;
  return JSON.stringify([status, props, dependencies, streams, share, digest, guardsText(lineage)]);
}

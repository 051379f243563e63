import type { ViewerId } from "../component/types.ts";
import { outdated } from "../errors.ts";
import { type Cursor, idsOfToken, sameJson } from "../protocol.ts";
import type { Sealer } from "./sealer.ts";
import { type Lineage, NO_LINEAGE, type Opened, type Page, type Snapshot } from "./snapshot.ts";
import { ANYWHERE, type Inputs, type Place, withoutGiven } from "./template.ts";

/** Raise it when what is sealed changes shape: open pages then reload rather than misread it. */
const FORMAT = 1;

/** A token made for one purpose opens for no other. */
export type Purpose = "instances" | "form" | "call" | "broadcast" | "delta";

/** What instances that share a token have in common. */
type Head = [
  cursor: Cursor,
  nonce: string,
  url: string,
  name: string,
  lineage: Lineage | 0,
  place: Place | 0,
];

type Body = Omit<Snapshot, "id" | "name" | "rows" | "page" | "lineage" | "place">;

/** A body is left out when it equals the one before, as it does for most rows of a list. */
type Entry = Inputs["rows"] | { rows: Inputs["rows"]; body: Partial<Body> };

export type Group = [Head, ...Entry[]];

export const viewerText = (id: ViewerId | undefined): string | null => (id === undefined ? null : String(id));

export interface TokenSettings {
  readonly sealer: Sealer;
  readonly version: string;
  readonly tokenSeconds: number;
}

/** Seals and opens tokens that work for one audience alone, on one version, until they expire. */
export class Tokens {
  readonly #settings: TokenSettings;
  readonly #binding: string;

  /** `audience` is a mount path and a viewer, or nothing for what every listener of a stream is sent. */
  constructor(settings: TokenSettings, audience?: { path: string; viewer: string | null }) {
    this.#settings = settings;
    this.#binding = JSON.stringify([FORMAT, settings.version, audience?.path, audience?.viewer]);
  }

  seal(purpose: Purpose, value: unknown, label = "", seconds: number = this.#settings.tokenSeconds): string {
    const expires = Math.ceil(Date.now() / 1000 + seconds);
    return this.#settings.sealer.seal(JSON.stringify([expires, value]), this.#binding + purpose + label);
  }

  open<T>(purpose: Purpose, sealed: string, label = ""): [expires: number, value: T] | undefined {
    const text = this.#settings.sealer.open(sealed, this.#binding + purpose + label);
    const opened = text === undefined ? undefined : (JSON.parse(text) as [number, T]);
    return opened && opened[0] > Date.now() / 1000 ? opened : undefined;
  }

  /** One token for instances of one component with the same page, lineage and place. */
  sealInstances(snapshots: readonly Snapshot[], cursor: Cursor): string {
    let ids = "";
    for (const snapshot of snapshots) ids += snapshot.id;
    return `${ids}.${this.seal("instances", pack(snapshots, cursor), ids)}`;
  }

  openInstances(token: string): Map<string, Opened> {
    const dot = token.indexOf(".");
    const opened = dot > 0 && this.open<Group>("instances", token.slice(dot + 1), token.slice(0, dot));
    if (!opened) throw outdated();
    return unpack(opened[1], idsOfToken(token), opened[0]);
  }
}

export function pack(snapshots: readonly Snapshot[], cursor: Cursor): Group {
  const { page, name, lineage, place } = snapshots[0] as Snapshot;
  const hasLineage = lineage.owners.length || lineage.guards.length;
  const group: Group = [
    [cursor, page.nonce, page.url, name, hasLineage ? lineage : 0, place === ANYWHERE ? 0 : place],
  ];
  let previous: Snapshot | undefined;
  for (const snapshot of snapshots) {
    const { rows } = snapshot;
    group.push(previous && sameBody(previous, snapshot) ? rows : { rows, body: bodyOf(snapshot) });
    previous = snapshot;
  }
  return group;
}

export function unpack(
  [head, ...entries]: Group,
  ids: readonly string[],
  expires: number,
): Map<string, Opened> {
  const [cursor, nonce, url, name, lineage, place] = head;
  const page: Page = { nonce, url };
  const snapshots = new Map<string, Opened>();
  let body: Partial<Body> = {};
  entries.forEach((entry, index) => {
    const id = ids[index] as string;
    if ("body" in entry) body = entry.body;
    snapshots.set(id, {
      id,
      name,
      page,
      cursor,
      expires,
      lineage: lineage || NO_LINEAGE,
      place: place || ANYWHERE,
      rows: "body" in entry ? entry.rows : entry,
      props: "",
      status: "shown",
      dependencies: [],
      ...body,
    });
  });
  return snapshots;
}

function bodyOf(snapshot: Snapshot): Partial<Body> {
  const { props, slots, key, state, status, offers, dependencies, streams, share, digest } = snapshot;
  return {
    props: props || undefined,
    slots: slots?.map(withoutGiven),
    status: status === "shown" ? undefined : status,
    dependencies: dependencies.length ? dependencies : undefined,
    key,
    state,
    offers,
    streams,
    share,
    digest,
  };
}

function sameItems(a: readonly unknown[] | undefined, b: readonly unknown[] | undefined): boolean {
  if (a === b) return true;
  if (!a || !b || a.length !== b.length) return false;
  for (let index = 0; index < a.length; index++) if (a[index] !== b[index]) return false;
  return true;
}

function sameBody(a: Snapshot, b: Snapshot): boolean {
  return (
    a.props === b.props &&
    a.slots === b.slots &&
    a.key === b.key &&
    a.status === b.status &&
    a.state?.values === b.state?.values &&
    a.state?.forms === b.state?.forms &&
    a.share === b.share &&
    a.digest === b.digest &&
    sameItems(a.offers, b.offers) &&
    sameItems(a.dependencies, b.dependencies) &&
    sameItems(a.streams, b.streams)
  );
}

/** Whether two snapshots of one instance, made from the same inputs, would be sealed alike. */
export const holdsSame = (a: Snapshot, b: Snapshot): boolean =>
  sameBody(a, b) || sameJson(bodyOf(a), bodyOf(b));

/** About how many bytes an instance adds to a token that already holds `previous`. */
export function weightOf(snapshot: Snapshot, previous: Snapshot | undefined): number {
  let weight = 18;
  for (const key of snapshot.rows) weight += key?.length ?? 0;
  if (previous && sameBody(previous, snapshot)) return weight;
  if (snapshot.slots) return Number.POSITIVE_INFINITY;
  const dependencies = snapshot.dependencies.length + (snapshot.share?.[1].length ?? 0);
  return weight + 30 + snapshot.props.length + (snapshot.state?.values?.length ?? 0) + 50 * dependencies;
}

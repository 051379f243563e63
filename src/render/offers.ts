import { Instance } from "./instance.ts";
import { Pass } from "./pass.ts";
import { basisOf, type Opened, type ServerState, type Snapshot } from "./snapshot.ts";
import { offerName } from "./template.ts";
import { instanceFrom, renderInstance } from "./tree.ts";

const offers = (snapshot: Snapshot, action: string, target: string): boolean =>
  snapshot.offers?.some(
    (offer) => offer === offerName(action, target) || (snapshot.id === target && offer === action),
  ) ?? false;

/** Among a token's offers, it says that they were made with other state than the token now holds. */
const UNSURE = "/";

/** A snapshot with newer state, which no render has shown. */
export function withState(held: Opened, state: ServerState | undefined): Opened {
  const { offers } = held;
  const asBefore = !offers || offers.includes(UNSURE) || state?.values === held.state?.values;
  return { ...held, state, offers: asBefore ? offers : [...offers, UNSURE] };
}

/**
 * Whether `offering` gives the viewer this action on `target`. An instance keeps its id when its props and
 * state change, so an offer made with others counts only if a render with the present ones makes it too:
 * the Delete button of one document is no way to delete the next.
 */
export async function isOffered(
  target: Instance,
  action: string,
  offering: Opened,
  via: readonly string[],
): Promise<boolean> {
  const { pass, id } = target;
  const held = target.held as Opened;
  if (offering.page.nonce !== held.page.nonce) return false;
  // A shared render that was pushed came with no token.
  const pushed = offering.id === id && held.share !== undefined;
  if (!offers(offering, action, id)) return pushed && offersNow(pass, held, action, via);

  const basis = basisOf(held.props, pass.known.get(id)?.state);
  const ownBasis = (snapshot: Opened): string | undefined =>
    snapshot.offers?.includes(UNSURE) ? undefined : basisOf(snapshot.props, snapshot.state);
  if (offers(held, action, id) && ownBasis(held) === basis) return true;
  const then =
    offering.id === id ? ownBasis(offering) : offering.lineage.owners.find((owner) => owner[1] === id)?.[2];
  return then === basis || offersNow(pass, held, action, via);
}

async function offersNow(
  outer: Pass,
  held: Opened,
  action: string,
  via: readonly string[],
): Promise<boolean> {
  const pass = new Pass(outer.renderer, outer.audience);
  pass.known = outer.known;
  pass.only = new Set(via);
  const instance = instanceFrom(pass, held);
  await renderInstance(instance);
  outer.sawUncommitted ||= pass.sawUncommitted;
  const search = (candidate: Instance | string): boolean =>
    candidate instanceof Instance && (offers(candidate, action, held.id) || candidate.children.some(search));
  return search(instance);
}

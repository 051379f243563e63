import type { Values } from "../protocol.ts";
import { withNonce } from "./ids.ts";
import type { Instance } from "./instance.ts";
import { renderedAbove } from "./owners.ts";
import type { Known } from "./pass.ts";
import type { Opened } from "./snapshot.ts";
import type { FormHole } from "./template.ts";
import { type Group, pack, unpack } from "./tokens.ts";

/** An instance in a form's token, with the client state that it was rendered with. */
type Packed = readonly [id: string, instance: Group, client?: Values | null];

/** What a form's token holds. With JavaScript off, it is all that the page sends. */
export interface FormToken {
  /** The instance that the action runs on. */
  readonly target: Packed;
  /** The instance that shows the form, if that is another and it could have been refused or deleted since. */
  readonly shownBy?: Packed;
  /** The ancestors whose actions `target` was passed, and so can `call`. */
  readonly callable?: readonly Packed[];
  readonly action: string;
  readonly with?: Values;
  readonly writer: string;
  readonly form: string;
  readonly search: string;
}

/** Only the target is ever rendered again, so the others go without their passed JSX. */
function packed(instance: Instance, whole = false): Packed {
  const snapshot = whole ? instance : Object.create(instance, { slots: { value: undefined } });
  return [instance.id, pack([snapshot], instance.pass.cursor), instance.client];
}

function callableBy(target: Instance): Packed[] | undefined {
  const callers = [target];
  for (let above = target.parent; above; above = above.parent) {
    const { id } = above;
    if (callers.some(({ props }) => props.includes(id))) callers.push(above);
  }
  return callers.length > 1 ? callers.slice(1).map((instance) => packed(instance)) : undefined;
}

export function formToken(hole: FormHole, shownBy: Instance): string {
  const { pass, rows, definition, lineage } = shownBy;
  const target = renderedAbove(shownBy, hole.target || shownBy.id);
  if (!target) return "";
  const revocable = rows.length || definition.statics.authorize || lineage.guards.length;
  const token: FormToken = {
    target: packed(target, true),
    shownBy: shownBy !== target && revocable ? packed(shownBy) : undefined,
    callable: callableBy(target),
    action: hole.action,
    with: hole.with,
    writer: withNonce(hole.writer || shownBy.id, shownBy.page.nonce),
    form: hole.form,
    search: pass.audience.search,
  };
  return pass.tokens.seal("form", token);
}

/** What a form's token says of each instance in it, as a client would have told it. */
export function knownFrom(
  { target, shownBy, callable = [] }: FormToken,
  expires: number,
): Map<string, Known> {
  const known = new Map<string, Known>();
  for (const [id, group, client] of [target, ...(shownBy ? [shownBy] : []), ...callable]) {
    const snapshot = unpack(group, [id], expires).get(id) as Opened;
    known.set(id, { snapshot, state: snapshot.state, client: client ?? undefined });
  }
  return known;
}

import { specOf } from "../component/action.ts";
import { badRequest, notOffered, outdated } from "../errors.ts";
import type { ActionRequest, Values } from "../protocol.ts";
import type { Instance } from "../render/instance.ts";
import { isOffered } from "../render/offers.ts";
import type { Opened } from "../render/snapshot.ts";
import { offerName } from "../render/template.ts";
import { Tokens } from "../render/tokens.ts";
import { unsealValue } from "../render/values.ts";
import { type Field, type FormState, readInput } from "./decode/index.ts";
import { notesOf } from "./decode/notes.ts";
import type { Holdings } from "./holdings.ts";
import { checkNames } from "./misnamed.ts";
import type { CallToken, Invocation } from "./perform.ts";

/** What a broadcast's token holds. */
export type BroadcastToken = readonly [topic: string, payload: string];

/** An action that a request has the right to ask for. */
interface Entitlement extends Pick<Invocation, "name" | "spec"> {
  /** The instance whose render offered it, if that is another. */
  readonly offeredBy?: Opened;
  /** It comes from the server's own broadcast, not from the user. */
  readonly received?: boolean;
  /** The id of the form that was sent, if the builder made it. */
  readonly formId?: string;
  read(previous: FormState | undefined): ReturnType<Invocation["read"]>;
}

/** Undefined for a broadcast on a stream that the instance has since left. */
export async function entitlement(
  instance: Instance,
  request: ActionRequest,
  holdings: Holdings,
  files: FormData | undefined,
): Promise<Entitlement | undefined> {
  if (request.sealed !== undefined) return fromToken(instance, request.sealed);
  const { action: name = "", offer } = request;
  const spec = instance.definition.actions.get(name);
  if (!offer) throw notOffered();
  const offering = holdings.open(...offer);
  if (!spec) {
    // If the token offers it, a deploy that kept its `version` has renamed or dropped it.
    const names = [name, offerName(name, instance.id)];
    throw names.some((known) => offering.offers?.includes(known)) ? outdated() : notOffered();
  }
  const own = offering.id === instance.id;
  if (!(await isOffered(instance, name, offering, request.via ?? []))) throw notOffered();

  const fields = (request.fields ?? []).map(([field, value]): Field => {
    const part = typeof value === "string" ? value : files?.get(String(value));
    if (part == null) throw badRequest("it names a file that it doesn't have");
    return [field, part];
  });
  const { with: given, whole = false, intent, event } = request;
  const input = { fields, given, whole, intent, changed: event?.target.attributes.name, scripted: true };
  return {
    name,
    spec,
    offeredBy: own ? undefined : offering,
    formId: notesOf(fields).form,
    async read(previous) {
      const outcome = await readInput(spec.schema, input, previous);
      checkNames(instance.pass.renderer, `${instance.name}.actions.${name}`, spec.schema, fields, outcome);
      return outcome;
    },
  };
}

export function fromToken(instance: Instance, sealed: string): Entitlement | undefined {
  const { pass, definition } = instance;
  const { registry } = pass.renderer;
  const call = pass.tokens.open<CallToken>("call", sealed)?.[1];
  if (call) {
    const spec = definition.actions.get(call.action);
    if (!spec || call.target !== instance.id || call.owner !== instance.name) throw notOffered();
    const input = { fields: [], given: unsealValue(call.params, registry), whole: false, scripted: true };
    return { name: call.action, spec, read: () => readInput(spec.schema, input, undefined) };
  }
  const broadcast = new Tokens(pass.renderer).open<BroadcastToken>("broadcast", sealed)?.[1];
  if (!broadcast) throw notOffered();
  const listening = definition.broadcasts.find(
    ({ receive }, index) => receive && instance.held?.streams?.[index] === broadcast[0],
  );
  if (!listening?.receive) return undefined;
  const spec = specOf(listening.receive);
  const { payload = {} } = unsealValue(broadcast[1], registry);
  // A payload that fails its schema is the author's fault, so it throws and reaches `onError`.
  const read: Entitlement["read"] = async () => ({
    run: true,
    params: ((await spec.schema?.parseAsync(payload)) ?? {}) as Values,
    form: { errors: [] },
  });
  return { name: "receive", spec, received: true, read };
}

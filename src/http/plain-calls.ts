import type { Context } from "hono";
import { callNeedsScript, notOffered } from "../errors.ts";
import type { UserError } from "../protocol.ts";
import type { Instance } from "../render/instance.ts";
import { type Audience, committed, type Known } from "../render/pass.ts";
import { instanceFrom } from "../render/tree.ts";
import { admitAction, refusalOf } from "./admission.ts";
import { cameFrom } from "./answer.ts";
import { fromToken } from "./invocation.ts";
import { type CallToken, type Performed, perform, userErrors } from "./perform.ts";
import type { Server } from "./server.ts";

/** An action that calls itself must not keep its request for ever. */
const MOST_CALLS = 100;

interface CallsOutcome {
  /** The last that any of the actions asked for. */
  readonly redirect?: string;
  readonly failure?: { readonly status: number; readonly errors: readonly UserError[] };
}

/** With JavaScript off there is no client to send what an action queued with `call`, so it is run here. */
export async function runCalls(
  server: Server,
  audience: Audience & { c: Context },
  known: Map<string, Known>,
  caller: Instance,
  performed: Performed,
): Promise<CallsOutcome> {
  const queue: [target: string, sealed: string][] = [];
  let redirect: string | undefined;
  const follow = ({ id, client, state }: Instance, { effects, state: values }: Performed): void => {
    const newest = values === undefined ? state : { ...state, values };
    known.set(id, { ...known.get(id), state: newest, client: client && { ...client, ...effects.set } });
    queue.push(...(effects.calls ?? []));
    redirect = effects.redirect ?? redirect;
  };
  follow(caller, performed);
  for (const [index, [target, sealed]] of queue.entries()) {
    const call = caller.pass.tokens.open<CallToken>("call", sealed);
    if (!call) throw notOffered();
    const { owner, action } = call[1];
    const snapshot = known.get(target)?.snapshot;
    if (!snapshot || index >= MOST_CALLS)
      throw cameFrom(callNeedsScript(owner, action), { kind: "action", component: owner, action });
    const { instance, props } = await committed(server.renderer, audience, (pass) => {
      pass.known = known;
      return admitAction(instanceFrom(pass, snapshot), action);
    });
    if (!props) {
      const { status, message } = refusalOf(instance);
      return { failure: { status, errors: [{ message }] } };
    }
    const entitled = fromToken(instance, sealed);
    if (!entitled) throw notOffered();
    const read = (): ReturnType<typeof entitled.read> => entitled.read(undefined);
    const result = await perform(server, { ...entitled, instance, props, c: audience.c, read });
    const errors = userErrors(server, result, `${owner}.actions.${action}`);
    if (errors) return { failure: { status: result.status, errors } };
    follow(instance, result);
  }
  return { redirect };
}

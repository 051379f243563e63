import type { Context } from "hono";
import { readers } from "../changes/tracking.ts";
import { type Action, type HandlerSpec, isAction, specOf, withNulls } from "../component/action.ts";
import { Scope } from "../component/scope.ts";
import { ActionError, badArgument, LiveError, refusedClientState, unknownState } from "../errors.ts";
import type { ActionEvent, Effects, UserError, Values } from "../protocol.ts";
import { isJson } from "../render/client-state.ts";
import type { Instance } from "../render/instance.ts";
import { addressOf } from "../render/owners.ts";
import { traced } from "../render/renderer.ts";
import { sealState } from "../render/server-state.ts";
import { sealValue, unsealValue } from "../render/values.ts";
import { failureMessage } from "./answer.ts";
import { errorsOf, type FormState, type Outcome, withError } from "./decode/index.ts";
import { redirectTarget } from "./redirect.ts";
import type { Server } from "./server.ts";
import { checkResult } from "./slips.ts";

/** Long enough to wait in a queue behind slow actions. */
export const QUEUED_SECONDS = 600;

/** What a `call` token holds. */
export interface CallToken {
  readonly target: string;
  readonly owner: string;
  readonly action: string;
  readonly params: string;
}

/** An action that the viewer may run, on an instance that has been admitted. */
export interface Invocation {
  readonly instance: Instance;
  readonly props: Values;
  readonly name: string;
  readonly spec: HandlerSpec;
  readonly c: Context;
  readonly event?: ActionEvent;
  read(): Promise<Outcome>;
}

export interface Performed {
  readonly status: 200 | 422 | 500;
  readonly effects: Effects;
  /** The instance's sealed state, after a `set`. */
  readonly state?: string;
  /** What its form is to remember. */
  readonly form?: FormState;
  /** What went wrong, when that is not for the user to read. */
  readonly error?: unknown;
}

function noEvent(type: string): ActionEvent {
  const element = { tag: "", attributes: {}, data: {} };
  return { type, altKey: false, ctrlKey: false, metaKey: false, shiftKey: false, target: element, element };
}

/** Checks an action's input and runs it. What it set, emitted or queued counts only if it doesn't throw. */
export async function perform(server: Server, invocation: Invocation): Promise<Performed> {
  const { instance, name, spec } = invocation;
  const { renderer } = server;
  const work = { kind: "action", component: instance.name, action: name } as const;
  // Its reads subscribe to nothing: the render that follows does that.
  const scope = new Scope(instance.pass, instance.scope.url);
  let form: FormState | undefined;
  try {
    const outcome = await readers.run(scope, invocation.read);
    form = outcome.form;
    if (!outcome.run) return { status: outcome.failed ? 422 : 200, effects: {}, form };
    const { tools, result } = toolsFor(server, instance);
    const { props, c, event = noEvent(name) } = invocation;
    const context = { props, params: outcome.params, event, c, ...tools };
    const returned = await traced(renderer, work, () =>
      readers.run(scope, async () => await spec.action?.run(context as never)),
    );
    checkResult(renderer, `${instance.name}.actions.${name}`, returned);
    return { status: 200, ...result() };
  } catch (error) {
    // The decoder's refusals, such as too many fields, are the request's fault and name their limit.
    if (!form && error instanceof LiveError && error.status) throw error;
    if (error instanceof ActionError) {
      return {
        status: 422,
        effects: {},
        form: withError(form ?? { errors: [] }, error.message, error.field),
      };
    }
    renderer.report(error, work);
    return { status: 500, effects: {}, form, error };
  }
}

/** What the user is told of an action that failed. */
export function userErrors(
  server: Server,
  { status, form, error }: Performed,
  where: string,
): UserError[] | undefined {
  if (status === 422) return errorsOf(form as FormState);
  if (status !== 500) return undefined;
  return [{ message: failureMessage(server, error, where) }];
}

interface Tools {
  set(values: Values): void;
  call(action: Action, params?: Values): void;
  redirect(url: string | URL): void;
  emit(name: string, detail?: unknown): void;
}

function toolsFor(
  server: Server,
  instance: Instance,
): { tools: Tools; result(): { effects: Effects; state?: string } } {
  const { pass, definition, name } = instance;
  const { registry } = pass.renderer;
  const defaults = (definition.statics.state ?? {}) as Values;
  const effects: Effects = {};
  let state: Values | undefined;
  const tools: Tools = {
    set(values) {
      for (const [key, value] of Object.entries(values)) {
        const field = definition.clientState.find((candidate) => candidate.key === key);
        if (field) {
          const { success, data } = field.schema.safeParse(value);
          if (!success || !isJson(data)) throw refusedClientState(name, key);
          effects.set = { ...effects.set, ...withNulls({ [key]: data }) };
        } else if (Object.hasOwn(defaults, key)) {
          state ??= unsealValue(instance.state?.values, registry);
          state[key] = value === undefined ? defaults[key] : value;
        } else {
          throw unknownState(name, key, `${name}.state or ${name}.clientState`);
        }
      }
    },
    call(action, params) {
      if (!isAction(action) || !specOf(action).action) throw badArgument("call()", "an action");
      const spec = specOf(action);
      const { owner, action: called = "", target } = addressOf(instance.scope, spec);
      const sealed = sealValue({ ...spec.options.with, ...params }, registry, name, "call() param");
      const token: CallToken = { target, owner, action: called, params: sealed };
      effects.calls = [
        ...(effects.calls ?? []),
        [target, pass.tokens.seal("call", token, "", QUEUED_SECONDS)],
      ];
    },
    redirect(url) {
      effects.redirect = redirectTarget(url, instance.scope.url, server.origins);
    },
    emit(event, detail) {
      if (!event || typeof event !== "string") throw badArgument("emit()", "the name of an event");
      // Copied now, so that what JSON can't hold fails in the action, not in the reply.
      effects.events = [...(effects.events ?? []), JSON.parse(JSON.stringify([event, detail]))];
    },
  };
  return { tools, result: () => ({ effects, state: state && sealState(pass, definition, state) }) };
}

import { type Handler, specOf } from "../component/action.ts";
import { activeScope } from "../component/scope.ts";
import type { Values } from "../protocol.ts";
import { hash } from "./ids.ts";
import { RenderScope } from "./instance.ts";
import { addressOf } from "./owners.ts";
import { shownReplays } from "./replay.ts";
import type { ServerState } from "./snapshot.ts";

/** Tells an instance's forms apart: by their action, and by its `.with()` values. */
export function formName(owner: string, action: string, given: Values | undefined): string {
  return hash(JSON.stringify([owner, action, given ?? {}]));
}

/** Where an instance keeps a form's state. A form from the builder has an id, so several may share an action. */
export const formKey = (name: string, id: string | undefined): string =>
  id === undefined ? name : name + hash(id);

const MOST_FORMS = 20;

/** An instance's state with what one form remembers replaced, or dropped. The longest unused forms go first. */
export function withForm(
  state: ServerState | undefined,
  key: string,
  form: unknown,
): ServerState | undefined {
  const entries = Object.entries(state?.forms ?? {}).filter(([other]) => other !== key);
  if (form) entries.push([key, form]);
  if (!entries.length) return state?.values === undefined ? undefined : { values: state.values };
  return { ...state, forms: Object.fromEntries(entries.slice(-MOST_FORMS)) };
}

/** What the form of `action` remembers in the instance that is rendering it. The decoder knows its shape. */
export function formStateOf(action: Handler, id: string): unknown {
  const scope = activeScope();
  if (!(scope instanceof RenderScope) || !scope.instance) return undefined;
  const spec = specOf(action);
  const address = addressOf(scope, spec);
  const name = formName(address.owner, address.action ?? "", spec.options.with);
  const { replay } = scope.pass;
  if (replay?.form === name && replay.writer === scope.instance.path) {
    const { form = id } = replay.formState as { form?: string };
    if (form === id) {
      shownReplays.add(replay);
      return replay.formState;
    }
  }
  return scope.instance.state?.forms?.[formKey(name, id)];
}

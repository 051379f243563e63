import { type Handler, specOf } from "../component/action.ts";
import { activeScope } from "../component/scope.ts";
import type { Values } from "../protocol.ts";
import { hash } from "./ids.ts";
import { RenderScope } from "./instance.ts";
import { addressOf } from "./owners.ts";

/** Tells an instance's forms apart: by their action, and by its `.with()` values. */
export function formName(owner: string, action: string, given: Values | undefined): string {
  return hash(JSON.stringify([owner, action, given ?? {}]));
}

/** What the form of `action` remembers in the instance that is rendering it. The decoder knows its shape. */
export function formStateOf(action: Handler): unknown {
  const scope = activeScope();
  if (!(scope instanceof RenderScope) || !scope.instance) return undefined;
  const spec = specOf(action);
  const address = addressOf(scope, spec);
  const name = formName(address.owner, address.action ?? "", spec.options.with);
  const { replay } = scope.pass;
  if (replay?.form === name && replay.writer === scope.instance.path) return replay.formState;
  return scope.instance.state?.forms?.[name];
}

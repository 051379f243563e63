import { bindingsOf, targetOf } from "./bindings.ts";
import { type Control, controlValue, isCheckable } from "./controls.ts";
import { markStale } from "./instances.ts";
import { debounce } from "./pacing.ts";
import { setState } from "./state.ts";

/** Text takes the type that the state has now. The server's schema has the last word. */
export function typedLike(example: unknown, text: string): unknown {
  if (typeof example === "number" && text.trim() && Number.isFinite(Number(text))) return Number(text);
  return typeof example === "boolean" && /^(true|false)$/.test(text) ? text === "true" : text;
}

function stateOf(control: Control, state: unknown): unknown {
  const { type, value } = control;
  if (type === "checkbox" && isCheckable(control)) {
    if (!Array.isArray(state)) return control.checked;
    const others = state.filter((item) => String(item) !== value);
    return control.checked ? [...others, typedLike(state[0], value)] : others;
  }
  if (type === "select-multiple")
    return (controlValue(control) as string[]).map((text) => typedLike([state].flat()[0], text));
  if (type === "number" || type === "range") return value === "" ? null : Number(value);
  return typedLike(state, value);
}

/** The listener of every bound control. */
export function onBoundInput(event: Event): void {
  // The word isn't chosen yet. `compositionend` follows.
  if ((event as InputEvent).isComposing) return;
  const control = event.currentTarget as Control;
  for (const { kind, key, target, debounce: wait } of bindingsOf(control)) {
    const instance = targetOf(control, target);
    if (kind !== "control" || !instance) continue;
    const values = { [key]: stateOf(control, instance.client[key]) };
    if (setState(instance, values, { source: control, rendered: !!wait }) && wait) {
      debounce(control, key, wait, () => markStale(instance));
    }
  }
}

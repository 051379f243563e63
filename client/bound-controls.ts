import { bindingsOf, showBindings, TEXT_FIELDS, targetOf, typedIn } from "./bindings.ts";
import { type Control, controlsOf, controlValue } from "./controls.ts";
import { setState } from "./state.ts";

/** Text takes the type of `example`. The server's schema has the last word. */
export function typedLike(example: unknown, text: string): unknown {
  if (typeof example === "number" && Number.isFinite(Number(text))) return text.trim() ? Number(text) : null;
  return typeof example === "boolean" && /^(true|false)$/.test(text) ? text === "true" : text;
}

function stateOf(control: Control, state: unknown, example: unknown): unknown {
  const { type, value, checked } = control as HTMLInputElement;
  const typed = (text: string): unknown => typedLike([example].flat()[0], text);
  if (type === "select-multiple") return (controlValue(control) as string[]).map(typed);
  if (type !== "checkbox") return typed(value);
  if (!Array.isArray(example)) return checked;
  const others = [state ?? []].flat().filter((item) => String(item) !== value);
  return checked ? [...others, typed(value)] : others;
}

/** Puts what a bound control holds into its state. */
export function readControl(control: Control, composing = false): void {
  if (control.matches(TEXT_FIELDS)) typedIn.set(control, composing);
  // While composing, the word isn't chosen yet. `compositionend` follows.
  if (composing || (control.type === "radio" && !controlValue(control))) return;
  for (const { kind, key, target, value: example, debounce: wait } of bindingsOf(control)) {
    const instance = targetOf(control, target);
    if (kind === "control" && instance)
      setState(
        instance,
        { [key]: stateOf(control, instance.client[key], example) },
        { source: control, wait },
      );
  }
}

/** A reset doesn't change state, so bound controls go back to showing theirs. It happens after its event. */
export function onReset({ target }: Event): void {
  setTimeout(() => {
    for (const control of controlsOf(target as HTMLFormElement)) showBindings(control, () => true);
  });
}

/** The listener of every bound control. */
export const onBoundInput = (event: Event): void =>
  readControl(event.currentTarget as Control, (event as InputEvent).isComposing);

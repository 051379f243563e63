import {
  type HandlerOptions,
  SHOWS_ERRORS_ATTRIBUTE,
  sameJson,
  type UserError,
  VALIDATE_ATTRIBUTE,
} from "../src/protocol.ts";
import { bindingsOf } from "./bindings.ts";
import {
  CONTROLS,
  type Control,
  controlsOf,
  controlValue,
  defaultOf,
  isEdited,
  setValue,
} from "./controls.ts";
import { fire } from "./notify.ts";
import { debounce } from "./pacing.ts";
import { attributeOf, matches } from "./shape.ts";

/** Whether the handler is that of `<f.Form validate>`. */
export const isCheck = ({ intent }: HandlerOptions): boolean =>
  (intent as { type?: string } | undefined)?.type === "validate";

/** The field that had focus when its form was reset, until it is typed in. Leaving it is no mistake. */
let cleared: Element | null = null;

/** The controls that together make one field. */
const fieldOf = (control: Element): Element =>
  control.closest("[data-part=date],[data-part=choices]") ?? control;

/** Fields that are as a failed submit sent them. A check knows less than that did, and would drop the action's error. */
const judged = new WeakSet<Element>();

const noteInput = ({ target }: Event): unknown => judged.delete(fieldOf(target as Element));

/** Runs a form's check for the field that the event came from, once the user has finished with it. */
export function scheduleCheck(form: Element, event: Event, pause: number | undefined, run: () => void): void {
  const field = event.target as Control;
  if (!field.name || !matches(field, CONTROLS)) return;
  if (!pause) {
    const group = fieldOf(field);
    const untouched = field === cleared && !isEdited(field);
    cleared = null;
    // Focus stays on the field when it is the window that loses it.
    if (untouched || judged.has(group) || field === document.activeElement) return;
    if (group.contains((event as FocusEvent).relatedTarget as Node)) return;
  }
  // A message that appeared during a click would move the button from under the pointer.
  const attempt = (): void =>
    document.querySelector(":active:not(html,body)") ? debounce(form, field.name, 50, attempt) : run();
  debounce(form, field.name, pause ?? 0, attempt);
}

/** Number inputs that are text inputs until their form is reset. */
const widened = new WeakSet<Control>();

/**
 * A number input drops what it doesn't know, so "1,5" could be saved as 15, "−5" as 5 and "1.200.000" as 1.2.
 * A script can't find out which separator it takes, so no comma is left to it.
 */
function keepText({ target, data, isComposing }: InputEvent): void {
  const input = target as HTMLInputElement;
  if (input.type !== "number" || isComposing || !data) return;
  const end = input.value.length;
  const replaces = getSelection()?.toString().replace(",", ".") === input.value;
  if (!/[^\d.e+-]|\..*\./i.test((replaces ? "" : input.value) + data.trim())) return;
  input.type = "text";
  input.setSelectionRange(replaces ? 0 : end, end);
  widened.add(input);
}

/** What a form from the builder needs besides its handlers. Safe to repeat. */
export function wireForm(form: Element): void {
  if (attributeOf(form, SHOWS_ERRORS_ATTRIBUTE) === null) return;
  form.addEventListener("beforeinput", keepText as EventListener);
  form.addEventListener("input", noteInput);
  // Set here and not in the HTML, since with JavaScript off only the browser can see an unreadable number.
  if (attributeOf(form, VALIDATE_ATTRIBUTE)) (form as HTMLFormElement).noValidate = true;
}

function focusError(form: HTMLFormElement, errors: UserError[]): void {
  const named = controlsOf(form).filter(({ name }) => errors.some(({ field }) => field === name));
  const find = (selector: string): Iterable<HTMLElement> => form.querySelectorAll<HTMLElement>(selector);
  // One that is hidden or disabled doesn't take it.
  for (const element of [...find("[aria-invalid=true]"), ...named, ...find("[role=alert][tabindex]")]) {
    element.focus();
    if (element === document.activeElement) return;
  }
}

/** Notes what a form is sending, and returns what to do when it is answered. */
export function watchSubmit(form: HTMLFormElement): (errors: UserError[] | undefined) => void {
  const sent = new Map(controlsOf(form).map((control) => [control, controlValue(control)]));
  return (errors) => {
    const unchanged = [...sent]
      .filter(([control, value]) => sameJson(controlValue(control), value))
      .map(([control]) => control);
    const newer = [...sent.keys()].filter((control) => !unchanged.includes(control));
    for (const control of unchanged) judged[errors?.length ? "add" : "delete"](fieldOf(control));
    for (const control of newer) judged.delete(fieldOf(control));
    if (errors) {
      if (errors.length) focusError(form, errors);
      return;
    }
    // What was typed after sending stays, and a bound control follows its state.
    for (const control of unchanged) {
      const regrouped = control.type === "radio" && newer.some(({ name }) => name === control.name);
      if (!regrouped && !bindingsOf(control).some(({ kind }) => kind === "control"))
        setValue(control, defaultOf(control));
      if (widened.delete(control)) (control as HTMLInputElement).type = "number";
    }
    cleared = document.activeElement;
    fire(form, "live:reset");
  };
}

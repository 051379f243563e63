import { sameJson } from "../src/protocol.ts";
import { clock } from "./instances.ts";
import { matches } from "./shape.ts";

// A control whose value differs from the server's has been edited, and keeps its value. Any other follows.

export type Control = HTMLInputElement | HTMLTextAreaElement | HTMLSelectElement;

export type ControlValue = string | boolean | string[];

export const CONTROLS = "input,textarea,select";

const isSelect = (control: Control): control is HTMLSelectElement => control.localName === "select";

export const isCheckable = (control: Control): control is HTMLInputElement =>
  control.type === "checkbox" || control.type === "radio";

export function controlValue(control: Control): ControlValue {
  if (isSelect(control))
    return [...control.options].filter((option) => option.selected).map((option) => option.value);
  return isCheckable(control) ? control.checked : control.value;
}

export function defaultOf(control: Control): ControlValue {
  if (!isSelect(control)) return isCheckable(control) ? control.defaultChecked : control.defaultValue;
  const options = [...control.options];
  const marked = options.filter((option) => option.hasAttribute("selected"));
  if (control.multiple) return marked.map((option) => option.value);
  const shown = marked.at(-1) ?? (control.size > 1 ? undefined : options.find((option) => !option.disabled));
  return shown ? [shown.value] : [];
}

/** Touches nothing that is right already, since setting a value moves the caret and closes a list. */
export function setValue(control: Control, value: ControlValue): void {
  // A number field that holds "1," or "-" says that it is empty.
  if (sameJson(controlValue(control), value) && !control.validity?.badInput) return;
  if (isSelect(control)) {
    for (const option of control.options) option.selected = (value as string[]).includes(option.value);
  } else if (isCheckable(control)) {
    control.checked = value as boolean;
  } else {
    control.value = control.type === "file" ? "" : (value as string);
  }
}

export function isEdited(control: Control): boolean {
  if (control.validity?.badInput) return true;
  if (sameJson(controlValue(control), defaultOf(control))) return false;
  if (isSelect(control) || isCheckable(control) || control.localName !== "input") return true;
  // The browser tidies some values, such as a colour's case or a range with none, and that is no edit.
  const untouched = control.cloneNode() as HTMLInputElement;
  untouched.value = control.type === "file" ? "" : control.defaultValue;
  return untouched.value !== control.value;
}

/** A field named "elements" would shadow the form's own list. */
export const controlsOf = (form: HTMLFormElement): Control[] =>
  [...document.querySelectorAll<Control>(CONTROLS)].filter((control) => control.form === form);

/** The form that an element is, belongs to or is in. On a form, `form` would be its field of that name. */
export const formOf = (element: Element): HTMLFormElement | null =>
  element.localName === "form"
    ? (element as HTMLFormElement)
    : ((element as Control).form ?? element.closest("form"));

export function groupOf(control: Control): Control[] {
  if (control.type !== "radio" || !control.name) return [control];
  const named = document.getElementsByName(control.name) as NodeListOf<HTMLInputElement>;
  return [...named].filter((other) => other.type === "radio" && other.form === control.form);
}

/** The focused element, if it takes typing. A shadow root may hide one that does. */
export function typingIn(): Element | undefined {
  const focused = document.activeElement;
  return focused && (focused.shadowRoot || matches(focused, `${CONTROLS},[contenteditable]`))
    ? focused
    : undefined;
}

const editedAt = new WeakMap<EventTarget, number>();
let lastEdited: EventTarget | undefined;

/** The listener of every `input` event. */
export function noteEdit({ target }: Event): void {
  lastEdited = target as EventTarget;
  editedAt.set(lastEdited, clock());
}

/** An edit that ends at the server's old value, such as a Backspace, still outranks the replies to earlier edits. */
const isAhead = (control: Control, since: number): boolean =>
  (editedAt.get(control) ?? 0) > since || (control === lastEdited && !!control.closest("[aria-busy=true]"));

/** The controls that a patch is about to touch, with the values of those that were edited. */
export type Drafts = Map<Control, ControlValue | undefined>;

export function noteDraft(drafts: Drafts, node: Node, since: number): void {
  const control = Element.prototype.closest.call(node, CONTROLS) as Control | null;
  if (!control || drafts.has(control) || control.type === "file") return;
  const group = groupOf(control);
  const edited = group.some((member) => isEdited(member) || isAhead(member, since));
  for (const member of group) drafts.set(member, edited ? controlValue(member) : undefined);
}

/** The option or radio that the user chose is no longer there. */
const isGone = (control: Control, draft: ControlValue): boolean =>
  control.type === "select-one"
    ? ![...(control as HTMLSelectElement).options].some(({ value }) => value === (draft as string[])[0])
    : control.type === "radio" && !groupOf(control).some(controlValue);

export function settleDrafts(drafts: Drafts): void {
  for (const [control, draft] of drafts)
    if (draft !== undefined && isGone(control, draft)) drafts.set(control, undefined);
  for (const [control, draft] of drafts)
    if (draft === undefined || !control.validity?.badInput) setValue(control, draft ?? defaultOf(control));
}

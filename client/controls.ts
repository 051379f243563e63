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

export const sameValue = (a: ControlValue, b: ControlValue): boolean =>
  JSON.stringify(a) === JSON.stringify(b);

/** Touches nothing that is right already, since setting a value moves the caret and closes a list. */
export function setValue(control: Control, value: ControlValue): void {
  // A number field that holds "1," or "-" says that it is empty.
  if (sameValue(controlValue(control), value) && !control.validity?.badInput) return;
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
  if (sameValue(controlValue(control), defaultOf(control))) return false;
  if (isSelect(control) || isCheckable(control) || control.localName !== "input") return true;
  // The browser tidies some values, such as a colour's case or a range with none, and that is no edit.
  const untouched = control.cloneNode() as HTMLInputElement;
  untouched.value = control.type === "file" ? "" : control.defaultValue;
  return untouched.value !== control.value;
}

export function groupOf(control: Control): Control[] {
  if (control.type !== "radio" || !control.name) return [control];
  const named = document.getElementsByName(control.name) as NodeListOf<HTMLInputElement>;
  return [...named].filter((other) => other.type === "radio" && other.form === control.form);
}

/** The controls that a patch is about to touch, with the values of those that were edited. */
export type Drafts = Map<Control, ControlValue | undefined>;

export function noteDraft(drafts: Drafts, node: Node): void {
  const element = node.nodeType === 1 ? (node as Element) : node.parentElement;
  const control = element && (Element.prototype.closest.call(element, CONTROLS) as Control | null);
  if (!control || drafts.has(control) || control.type === "file") return;
  const group = groupOf(control);
  const edited = group.some(isEdited);
  for (const member of group) drafts.set(member, edited ? controlValue(member) : undefined);
}

export function settleDrafts(drafts: Drafts): void {
  for (const [control, draft] of drafts) {
    const gone =
      isSelect(control) &&
      !control.multiple &&
      ![...control.options].some(({ value }) => value === (draft as string[] | undefined)?.[0]);
    if (draft === undefined || gone) setValue(control, defaultOf(control));
    else if (!control.validity?.badInput) setValue(control, draft);
  }
}

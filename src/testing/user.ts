import { cannot } from "../errors/testing.ts";
import { isDisabled } from "./forms.ts";
import type { PageWindow } from "./gaps.ts";

// The events that a browser fires for what a person does. None of these waits for anything.

type TextField = HTMLInputElement | HTMLTextAreaElement;

const FOCUSABLE = "a[href],button,input,select,textarea,summary,[tabindex],[contenteditable]";
const MODIFIERS = ["ctrl", "alt", "meta", "shift"];
const BUBBLING = { bubbles: true, cancelable: true, composed: true };

/** Text fields that have been typed in since their last `change`. */
const dirty = new WeakSet<Element>();

const windowOf = (element: Element): PageWindow => element.ownerDocument.defaultView as PageWindow;

const isTextField = (element: Element): element is TextField =>
  element.localName === "textarea" ||
  (element.localName === "input" &&
    !/^(checkbox|radio|file|submit|reset|button|image|hidden)$/.test((element as TextField).type));

const isSubmitButton = (element: Element): boolean => (element as HTMLButtonElement).type === "submit";

const isFull = ({ maxLength, value }: TextField): boolean => maxLength >= 0 && value.length >= maxLength;

function check(step: string, element: Element): void {
  if (!element?.isConnected) throw cannot(step, element, "it is not in the page. Query for it again");
  if (isDisabled(element)) throw cannot(step, element, "it is disabled");
}

function fire(element: Element, ...types: string[]): void {
  for (const type of types) element.dispatchEvent(new (windowOf(element).Event)(type, { bubbles: true }));
}

function commit(element: Element | null): void {
  if (element && dirty.delete(element)) fire(element, "change");
}

function focus(element: Element): void {
  const previous = element.ownerDocument.activeElement as HTMLElement | null;
  const next = element.closest<HTMLElement>(FOCUSABLE);
  if (next === previous) return;
  commit(previous);
  if (next) next.focus();
  else previous?.blur();
}

export function click(element: Element): void {
  check("click", element);
  const { MouseEvent, PointerEvent } = windowOf(element);
  const init = { ...BUBBLING, detail: 1 };
  element.dispatchEvent(new PointerEvent("pointerdown", init));
  if (element.dispatchEvent(new MouseEvent("mousedown", init))) focus(element);
  element.dispatchEvent(new PointerEvent("pointerup", init));
  element.dispatchEvent(new MouseEvent("mouseup", init));
  // happy-dom submits or resets for a click on a button, but not for one on the text or icon inside it.
  const button = element.closest("button");
  const proceeds = element.dispatchEvent(new PointerEvent("click", init));
  if (!proceeds || !button || button === element) return;
  if (button.type === "submit") button.form?.requestSubmit(button);
  if (button.type === "reset") button.form?.reset();
}

function write(field: TextField, value: string, data: string | null): void {
  field.value = value;
  dirty.add(field);
  const inputType = data === null ? "deleteContentBackward" : "insertText";
  field.dispatchEvent(new (windowOf(field).InputEvent)("input", { bubbles: true, inputType, data }));
}

function editable(step: string, element: Element): TextField {
  check(step, element);
  if (!isTextField(element)) throw cannot(step, element, "it is not a text field");
  if (element.readOnly) throw cannot(step, element, "it is read-only");
  focus(element);
  return element;
}

export function fill(element: Element, value: string): void {
  const field = editable("fill", element);
  write(field, value, value || null);
  commit(field);
}

export function type(element: Element, text: string): void {
  const field = editable("type in", element);
  // A number or a date field says that it is empty until the text makes sense.
  let typed = field.value;
  for (const key of text) {
    if (key === "\n") {
      press(field, "Enter");
      typed = field.value;
    } else {
      stroke(field, { key }, () => {
        if (isFull(field)) return;
        typed += key;
        write(field, typed, key);
      });
    }
  }
}

function stroke(element: Element, init: KeyboardEventInit, byDefault: () => void): void {
  const { KeyboardEvent } = windowOf(element);
  if (element.dispatchEvent(new KeyboardEvent("keydown", { ...BUBBLING, ...init }))) byDefault();
  element.dispatchEvent(new KeyboardEvent("keyup", { ...BUBBLING, ...init }));
}

export function press(element: Element, combination: string): void {
  check("press a key in", element);
  const names = combination.split(/\+(?!$)/);
  const key = (names.pop() as string).replace(/^space$/i, " ");
  const held = names.map((name) => name.toLowerCase());
  if (!held.every((name) => MODIFIERS.includes(name)))
    throw cannot(`press ${combination} in`, element, 'only Ctrl, Alt, Meta or Shift may come before a "+"');
  const [ctrlKey, altKey, metaKey, shiftKey] = MODIFIERS.map((name) => held.includes(name));
  focus(element);
  stroke(element, { key, ctrlKey, altKey, metaKey, shiftKey }, () => {
    if (!ctrlKey && !altKey && !metaKey) actOnKey(element, key);
  });
}

function actOnKey(element: Element, key: string): void {
  if (key === "Enter" && element.matches("input[type=checkbox],input[type=radio]")) {
    if ((element as HTMLInputElement).form) submit(element);
  } else if (!isTextField(element)) {
    const activated = key === "Enter" ? "a[href],button,summary,[type=submit]" : "button,summary,input";
    if ((key === "Enter" || key === " ") && element.matches(activated)) (element as HTMLElement).click();
  } else if (key === "Backspace") {
    write(element, [...element.value].slice(0, -1).join(""), null);
  } else if (key === "Enter" && element.localName === "input") {
    commit(element);
    if (element.form) submit(element.form);
  } else if ((key === "Enter" || [...key].length === 1) && !isFull(element)) {
    const text = key === "Enter" ? "\n" : key;
    write(element, element.value + text, text);
  }
}

export function select(element: Element, choices: string[]): void {
  check("choose in", element);
  if (element.localName !== "select") throw cannot("choose in", element, "it is not a select");
  const options = [...(element as HTMLSelectElement).options].filter((option) => !option.disabled);
  const chosen = choices.map((choice) => {
    const found =
      options.find(({ value }) => value === choice) ?? options.find(({ text }) => text === choice);
    if (!found)
      throw cannot("choose in", element, `no option has the value or text ${JSON.stringify(choice)}`);
    return found;
  });
  focus(element);
  for (const option of options) if (option.selected && !chosen.includes(option)) option.selected = false;
  for (const option of chosen) option.selected = true;
  fire(element, "input", "change");
}

export async function upload(element: Element, files: File[]): Promise<void> {
  check("upload with", element);
  if (!element.matches("input[type=file]")) throw cannot("upload with", element, "it is not a file input");
  const window = windowOf(element);
  const list = new window.FileList();
  for (const file of files) {
    const copy = new window.File([await file.arrayBuffer()], file.name, { type: file.type });
    Array.prototype.push.call(list, copy);
  }
  (element as HTMLInputElement).files = list;
  fire(element, "input", "change");
}

/** As Enter does: through `element` if it is a submit button, or else the form's first, if it has one. */
export function submit(element: Element): void {
  check("submit", element);
  const form = (element as HTMLInputElement).form ?? element.closest("form");
  if (!form) throw cannot("submit", element, "it is not in a form");
  const button = [element, ...form.elements].find(isSubmitButton);
  if (button) (button as HTMLElement).click();
  else form.requestSubmit();
}

import { attributeValue, BINDINGS_ATTRIBUTE, type Binding, isChosen, isOn } from "../src/protocol.ts";
import { words } from "./attributes.ts";
import { type Control, isCheckable, setValue } from "./controls.ts";
import { type Instance, instances, owners } from "./instances.ts";
import { attributeOf } from "./shape.ts";

export const TEXT_FIELDS = "textarea,input:not([type=checkbox],[type=radio])";

/** Bound fields whose text is the user's own, and whether an input method is still composing it. */
export const typedIn = new WeakMap<Element, boolean>();

export const bindingsOf = (element: Element): Binding[] =>
  JSON.parse(attributeOf(element, BINDINGS_ATTRIBUTE) ?? "[]");

/** The instance that a handler or a binding of this element names. */
export const targetOf = (element: Element, id: string | undefined): Instance | undefined =>
  id ? instances.get(id) : owners.get(element);

const shownState = (instance: Instance, key: string): unknown =>
  Object.assign({}, instance.client, ...instance.optimistic)[key];

function showInControl(control: Control, state: unknown): void {
  if (typedIn.get(control)) return;
  typedIn.delete(control);
  if (isCheckable(control)) {
    setValue(
      control,
      control.type === "checkbox" && typeof state === "boolean" ? state : isChosen(state, control.value),
    );
  } else {
    setValue(
      control,
      control.localName === "select" ? [state ?? ""].flat().map(String) : String(state ?? ""),
    );
  }
}

let hiding: CSSStyleSheet | undefined;

/** By itself, `hidden` loses to any `display` rule, and means nothing in SVG. A strict CSP allows this sheet. */
function enforceHidden(): void {
  if (hiding) return;
  hiding = new CSSStyleSheet();
  hiding.replaceSync(`[${BINDINGS_ATTRIBUTE}][hidden]{display:none!important}`);
  document.adoptedStyleSheets = [...document.adoptedStyleSheets, hiding];
}

/** Makes an element show its state. `fills` says which keys may overwrite what a control holds. */
export function showBindings(element: Element, fills: (instance: Instance, key: string) => boolean): void {
  // Where several bindings name one class or attribute, any of them turns it on.
  const classes = new Map<string, boolean>();
  const attributes = new Map<string, boolean>();
  const note = (found: Map<string, boolean>, name: string, on: boolean): unknown =>
    found.set(name, on || !!found.get(name));
  for (const binding of bindingsOf(element)) {
    const instance = targetOf(element, binding.target);
    if (!instance) continue;
    instance.bound.add(element);
    const state = shownState(instance, binding.key);
    const on = isOn(binding, state);
    const { kind, name = "" } = binding;
    if (kind === "show") {
      enforceHidden();
      note(attributes, "hidden", !on);
    }
    if (kind === "attribute") note(attributes, name, on);
    if (kind === "class") for (const word of words(name)) note(classes, word, on);
    if (kind === "text" && element.textContent !== String(state ?? ""))
      element.textContent = String(state ?? "");
    if (kind === "control" && fills(instance, binding.key)) showInControl(element as Control, state);
  }
  for (const [word, on] of classes) element.classList.toggle(word, on);
  for (const [name, on] of attributes) {
    const value = attributeValue(name, on);
    if (value === null) element.removeAttribute(name);
    else if (attributeOf(element, name) !== value) element.setAttribute(name, value);
  }
}

/** Brings up to date the elements that follow these keys, and of the controls, those that `fills` accepts. */
export function showState(
  instance: Instance,
  keys: string[],
  fills: (control: Element) => boolean = () => true,
): void {
  for (const element of instance.bound)
    showBindings(element, (owner, key) => owner === instance && keys.includes(key) && fills(element));
}

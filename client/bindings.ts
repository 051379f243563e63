import { attributeValue, BINDINGS_ATTRIBUTE, type Binding, isChosen, isOn } from "../src/protocol.ts";
import { type Control, isCheckable, setValue } from "./controls.ts";
import { type Instance, instances, owners } from "./instances.ts";
import { attributeOf } from "./shape.ts";

export const bindingsOf = (element: Element): Binding[] =>
  JSON.parse(attributeOf(element, BINDINGS_ATTRIBUTE) ?? "[]");

/** The instance that a handler or a binding of this element names. */
export const targetOf = (element: Element, id: string | undefined): Instance | undefined =>
  id ? instances.get(id) : owners.get(element);

const shownState = (instance: Instance, key: string): unknown =>
  Object.assign({}, instance.client, ...instance.optimistic)[key];

function showInControl(control: Control, state: unknown): void {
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

function setAttribute(element: Element, name: string, value: string | null): void {
  if (attributeOf(element, name) === value) return;
  if (value === null) element.removeAttribute(name);
  else element.setAttribute(name, value);
}

/** Makes an element show its state. `fills` says which keys may overwrite what a control holds. */
export function showBindings(element: Element, fills: (instance: Instance, key: string) => boolean): void {
  let hidden: boolean | undefined;
  const classes = new Map<string, boolean>();
  for (const binding of bindingsOf(element)) {
    const instance = targetOf(element, binding.target);
    if (!instance) continue;
    instance.bound.add(element);
    const state = shownState(instance, binding.key);
    const on = isOn(binding, state);
    const { kind, name = "" } = binding;
    if (kind === "show") hidden ||= !on;
    if (kind === "class")
      for (const word of name.match(/\S+/g) ?? []) classes.set(word, on || !!classes.get(word));
    if (kind === "attribute") setAttribute(element, name, attributeValue(name, on));
    if (kind === "text" && element.textContent !== String(state ?? ""))
      element.textContent = String(state ?? "");
    if (kind === "control" && fills(instance, binding.key)) showInControl(element as Control, state);
  }
  if (hidden !== undefined) setAttribute(element, "hidden", hidden ? "" : null);
  for (const [word, on] of classes) element.classList.toggle(word, on);
}

/** Brings up to date the elements that follow these keys. */
export function showState(instance: Instance, keys: string[], source?: Element): void {
  for (const element of instance.bound) {
    if (!element.isConnected) instance.bound.delete(element);
    else
      showBindings(element, (owner, key) => owner === instance && element !== source && keys.includes(key));
  }
}

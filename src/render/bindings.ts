import type { Component } from "../component/types.ts";
import { badArgument } from "../errors.ts";
import { attributeValue, type Binding, isChosen, isOn, type Values } from "../protocol.ts";
import { exampleOf } from "./client-state.ts";
import type { Frame } from "./frame.ts";
import { checkClientKey, clientStateOf, ownerDefinition, ownerId } from "./owners.ts";

const turnedOn = new WeakMap<Values, string[]>();

/** Where several bindings name one attribute, any of them turns it on. */
function turnOn(props: Values, name: string, on: boolean): boolean {
  const names = turnedOn.get(props) ?? [];
  if (on) turnedOn.set(props, [...names, name]);
  return on || names.includes(name);
}

/** Makes an element's props right for the state as it is now, and returns the binding for the client. */
export function applyBinding(
  frame: Frame,
  tag: string,
  props: Values,
  owner: Component,
  binding: Binding,
): Binding {
  const definition = ownerDefinition(frame.scope, owner);
  const field = checkClientKey(definition, binding.key);
  const id = ownerId(frame.scope, definition);
  const state = clientStateOf(frame.scope, definition, id)[binding.key];
  const on = isOn(binding, state);
  const name = binding.name as string;
  let { value } = binding;
  switch (binding.kind) {
    case "show":
      if (!on) props.hidden = true;
      break;
    case "class":
      if (on) props.class = [props.class ?? props.className, name].filter(Boolean).join(" ");
      break;
    case "attribute":
      props[name] = attributeValue(name, turnOn(props, name, on));
      break;
    case "text":
      props.children = String(state ?? "");
      break;
    case "control":
      if (props.type === "file")
        throw badArgument("bind()", "a control with a value: send a file to an action");
      value = exampleOf(frame.scope.pass, field, state);
      showValue(tag, props, state);
      break;
  }
  return { ...binding, value, target: frame.reference(id) || undefined };
}

/** Makes a control show a value, or a list of values. */
export function showValue(tag: string, props: Values, value: unknown): void {
  delete props.defaultValue;
  delete props.defaultChecked;
  if (props.type === "checkbox" && typeof value === "boolean") props.checked = value;
  else if (props.type === "checkbox" || props.type === "radio")
    props.checked = isChosen(value, props.value ?? "on");
  else if (tag === "select" && Array.isArray(value)) props.value = value;
  else if (tag === "input" || tag === "textarea" || tag === "select" || tag.includes("-"))
    props.value = String(value ?? "");
  else throw badArgument(`bind() on <${tag}>`, "an input, a textarea or a select");
}

import { type ComponentChildren, isValidElement } from "preact";
import type { Model } from "./model.ts";

interface Role {
  model: Model;
  part: string;
  fullName(name: string): string;
}

export const roles = new WeakMap<object, Role>();

/**
 * Notes the hints and labels in JSX that is yet to be rendered, since a control refers to a hint
 * that may follow it, and the summary to labels that do.
 */
export function scan(children: ComponentChildren): void {
  if (Array.isArray(children)) for (const child of children) scan(child);
  if (!isValidElement(children)) return;
  const props = children.props as Record<string, unknown>;
  const role = typeof children.type === "function" ? roles.get(children.type) : undefined;
  if (role && typeof props.name === "string") note(role, role.fullName(props.name), props);
  scan(props.children as ComponentChildren);
}

export function note({ model, part }: Role, name: string, props: Record<string, unknown>): void {
  const isWhole = part === "Field" || part === "Each";
  if (part === "Hint" || (isWhole && (props.hint ?? model.hint(name)))) model.hinted.add(name);
  if (part === "Select" || props.choices) model.picked.add(name);
  if (part === "Each") model.lists.add(name);
  const label = part === "Label" ? props.children : isWhole ? props.label : undefined;
  if (typeof label === "string") model.labels.set(name, label);
}

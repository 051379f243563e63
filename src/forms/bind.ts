import { type FunctionComponent, h } from "preact";
import { join } from "../http/decode/names.ts";
import { fieldInfo } from "./field.ts";
import { type Model, setModel } from "./model.ts";
import { note, roles } from "./scan.ts";
import type { Component, Form } from "./types.ts";

type Props = Record<string, unknown>;

const componentsOf = new WeakMap<object, Record<string, Component<never>>>();

/** The parts, with names that start at `prefix`: inside a row, or with `""` at the top. */
export function bindParts(f: Form, model: Model, prefix: string): Props {
  const fullName = (name: string): string => join(prefix, name);
  const bound: Props = { field: (name: string) => fieldInfo(model, fullName(name)) };
  for (const [part, component] of Object.entries(componentsOf.get(f) ?? {})) {
    const role = { model, part, fullName };
    const Part: Component<Props> = (props) => {
      const name = typeof props.name === "string" && part !== "Form" ? fullName(props.name) : undefined;
      if (name !== undefined) note(role, name, props);
      return h(component as FunctionComponent<Props>, { ...props, ...(name !== undefined && { name }), f });
    };
    roles.set(Part, role);
    bound[part] = Part;
  }
  return bound;
}

/** The `f` of one form: each component, given `f` as a prop. */
export function bindForm(model: Model, components: Record<string, Component<never>>): Form {
  const f = { ...model.source.format } as Form;
  setModel(f, model);
  componentsOf.set(f, components);
  return Object.assign(f, bindParts(f, model, ""));
}

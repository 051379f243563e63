import { type ComponentChildren, cloneElement, isValidElement, toChildArray, type VNode } from "preact";
import { type core, toJSONSchema, type ZodType } from "zod";

type JsonSchema = core.JSONSchema.JSONSchema;
type Subject = VNode<Record<string, unknown>> & { type: { name: string; propsSchema: ZodType } };

/** A field that changes one prop of a scenario. */
export interface Control {
  readonly prop: string;
  /** Its name in the query string, apart from the names of `inUrl` state. */
  readonly field: string;
  readonly kind: "choice" | "boolean" | "number" | "string";
  readonly choices: readonly unknown[];
  readonly required: boolean;
  readonly description?: string;
  /** What the scenario or the schema gives it. */
  readonly initial: string;
  readonly value: string;
}

/**
 * The controls of a scenario's subject: the first element of `component` that has a `propsSchema`,
 * or else the first of any component. Call this in a render, since a computed default may need one.
 */
export function controlsOf(jsx: ComponentChildren, component: string, query: URLSearchParams): Control[] {
  const subject = subjectOf(jsx, component);
  if (!subject) return [];
  const schema = toJSONSchema(subject.type.propsSchema, { io: "input", unrepresentable: "any" });
  const text = typeof subject.props.children === "string" && { children: { type: "string" } };
  // A schema with an `id` is written once, and referred to.
  const resolve = (given: JsonSchema): JsonSchema => ({
    ...schema.$defs?.[given.$ref?.split("/").at(-1) ?? ""],
    ...given,
  });
  const objects = [schema, ...(schema.allOf ?? [])].map(resolve);
  const properties = Object.assign({}, ...objects.map((object) => object.properties), text);

  return Object.entries<JsonSchema>(properties).flatMap(([prop, given]) => {
    const property = resolve(given);
    const options = (property.anyOf ?? [property]).map(resolve).filter((option) => option.type !== "null");
    const choices = options.flatMap((option) => option.enum ?? ("const" in option ? [option.const] : []));
    const kind = kindOf(options);
    if (!kind) return [];
    const field = `prop.${prop}`;
    const initial = String(subject.props[prop] ?? property.default ?? (kind === "boolean" ? false : ""));
    const required = objects.some((object) => object.required?.includes(prop));
    // A ticked checkbox follows the hidden field that stands for an unticked one.
    const value = query.getAll(field).at(-1) ?? initial;
    return [{ prop, field, kind, choices, required, description: property.description, initial, value }];
  });
}

/** The scenario, with what the controls changed given to its subject. */
export function applyControls(
  jsx: ComponentChildren,
  component: string,
  controls: Control[],
): ComponentChildren {
  const changed = controls.filter(({ value, initial }) => value !== initial);
  const subject = subjectOf(jsx, component);
  if (!subject || changed.length === 0) return jsx;
  const props = Object.fromEntries(changed.map((control) => [control.prop, decode(control)]));

  const rebuild = (node: ComponentChildren): ComponentChildren => {
    if (Array.isArray(node)) return node.map(rebuild);
    if (node === subject) return cloneElement(subject, props);
    if (!isValidElement(node) || !elements(node).includes(subject)) return node;
    return cloneElement(node, { children: rebuild(node.props.children) });
  };
  return rebuild(jsx);
}

function subjectOf(jsx: ComponentChildren, component: string): Subject | undefined {
  const candidates = elements(jsx).filter(
    (element): element is Subject => typeof element.type === "function" && "propsSchema" in element.type,
  );
  return candidates.find(({ type }) => type.name === component) ?? candidates[0];
}

function elements(jsx: ComponentChildren): VNode[] {
  return toChildArray(jsx).flatMap((child) =>
    isValidElement(child) ? [child, ...elements(child.props.children)] : [],
  );
}

function kindOf(options: JsonSchema[]): Control["kind"] | undefined {
  if (options.length > 0 && options.every((option) => option.enum || "const" in option)) return "choice";
  const types = options
    .flatMap((option) => option.type)
    .map((type) => (type === "integer" ? "number" : type));
  return (["string", "number", "boolean"] as const).find((kind) => types.includes(kind));
}

function decode({ kind, choices, required, value }: Control): unknown {
  if (value === "" && !choices.includes("")) return required && kind === "string" ? "" : undefined;
  if (kind === "boolean") return value === "true";
  if (kind === "number") return Number(value);
  if (kind === "choice") return choices[choices.map(String).indexOf(value)] ?? value;
  return value;
}

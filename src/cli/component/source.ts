import type { Files } from "../files.ts";
import { indent, type Lines, literal, paragraphs, sentence } from "../text.ts";
import { attribute, type Field } from "./fields.ts";
import type { RowProp } from "./rows.ts";
import { importOf, type Spec, tablesImport } from "./spec.ts";

const STYLESHEET = `/* These rules reach this component alone. :scope is its root element. */
:scope {
  display: grid;
  justify-items: start;
  gap: 0.5rem;
}

h2,
p {
  margin: 0;
}`;

const SCRIPT = `// Runs in the browser, once for each root element that appears. \`signal\` aborts when it leaves.
export default function connect(root, { signal }) {
  root.addEventListener("click", () => root.toggleAttribute("data-clicked"), { signal });
}`;

export function componentFiles(spec: Spec): Files {
  return {
    [`${spec.stem}.tsx`]: componentSource(spec),
    ...(spec.css && { [`${spec.stem}.css`]: STYLESHEET }),
    ...(spec.script && { [`${spec.stem}.client.js`]: SCRIPT }),
  };
}

function componentSource(spec: Spec): string {
  const { project, name, props, rows, state, clientState, actions, css, script } = spec;
  const checked = props.filter((prop) => prop.zod);
  const names = [...props, ...rows, ...state, ...clientState].map((field) => field.name);
  const parameter = names.length > 0 ? `{ ${names.join(", ")} }: ${name}Props` : "";
  const core = [
    actions.length > 0 && "action",
    clientState.length > 0 && "bind",
    css && "css",
    script && "script",
  ];
  return paragraphs(
    project.pragma,
    [
      importOf(core, '"hono-live"'),
      checked.length < props.length && 'import type { ComponentChildren } from "preact";',
      checked.length + clientState.length > 0 && 'import { z } from "zod";',
      tablesImport(spec),
    ],
    checked.length > 0 && ["const options = z.object({", indent(checked.map(propSchema)), "});"],
    names.length > 0 && propsType(spec, checked.length > 0),
    [
      `export function ${name}(${parameter}) {`,
      indent("return (", indent("<div>", indent(markup(spec)), "</div>"), ");"),
      "}",
    ],
    checked.length > 0 && `${name}.propsSchema = options;`,
    ...statics(spec),
  );
}

function propSchema({ name, zod, optional, fallback }: Field): string {
  return `${name}: ${zod}${fallback ? `.default(${fallback})` : optional ? ".optional()" : ""},`;
}

function propsType({ name, props, rows, state, clientState }: Spec, hasOptions: boolean): Lines {
  const members = [
    ...props
      .filter((prop) => !prop.zod)
      .map((prop) => `${prop.name}${prop.optional ? "?" : ""}: ${prop.ts};`),
    ...rows.map((row) => `${row.name}: typeof ${row.table}.$inferSelect;`),
    ...[...state, ...clientState].map((field) => `${field.name}?: ${field.ts};`),
  ];
  if (members.length === 0) return `type ${name}Props = z.input<typeof options>;`;
  return [`type ${name}Props = ${hasOptions ? "z.input<typeof options> & " : ""}{`, indent(members), "};"];
}

function markup({ name, props, rows, state, clientState, actions }: Spec): Lines {
  return [
    `<h2>${sentence(name)}</h2>`,
    rows.map((row) => `<p>${sentence(row.name)}: {${rowText(row)}}</p>`),
    props.map((prop) => shown(prop, prop.optional || prop.fallback !== undefined)),
    state.map((field) => shown(field, true)),
    clientState.map((field) => [control(name, field), shown(field, true)]),
    actions.map((action) => [
      `<button type="button" onClick={${name}.actions.${action}}>`,
      indent(sentence(action)),
      "</button>",
    ]),
  ];
}

// Never every value: a row may hold what its viewer must not see.
function rowText({ name, column }: RowProp): string {
  return column ? `String(${name}.${column})` : `Object.keys(${name}).join(", ")`;
}

function shown({ name, kind, show }: Field, mayBeMissing: boolean): string {
  return kind === "jsx"
    ? `{${name}}`
    : `<p>${sentence(name)}: {${show(name, mayBeMissing ? "?." : ".")}}</p>`;
}

function control(owner: string, { name, kind, choices }: Field): Lines {
  const bound = `{...bind(${owner}, ${literal(name)})}`;
  const option = (choice: string): string =>
    `<option ${attribute("value", literal(choice))}>${text(choice)}</option>`;
  const type = { boolean: "checkbox", number: "number" }[kind] ?? "text";
  const element =
    kind === "choice"
      ? [`<select ${bound}>`, indent(choices.map(option)), "</select>"]
      : `<input type="${type}" ${bound} />`;
  return ["<label>", indent(sentence(name), element), "</label>"];
}

const text = (given: string): string => (/^[\p{L}\p{N}_-]+$/u.test(given) ? given : `{${literal(given)}}`);

function statics({ name, stem, rows, state, clientState, actions, css, script }: Spec): Lines[] {
  const record = (key: string, entries: string[]): Lines =>
    entries.length > 0 && [`${name}.${key} = {`, indent(entries), "};"];
  const file = (extension: string): string =>
    `new URL(${literal(`./${stem}.${extension}`)}, import.meta.url)`;
  const first = ({ fallback, empty }: Field): string => fallback ?? empty;
  // A static's literal widens to string, and its empty array narrows to never[].
  const cast = ({ kind, ts }: Field): string => (kind === "choice" || kind.endsWith("[]") ? ` as ${ts}` : "");
  const body = "// Write to the database here, or take { props, set } and change the state.";
  return [
    record(
      "subscribesTo",
      rows.map((row) => `${row.name}: ${row.table},`),
    ),
    record(
      "state",
      state.map((field) => `${field.name}: ${first(field)}${cast(field)},`),
    ),
    record(
      "clientState",
      clientState.map((field) => `${field.name}: ${field.zod}.default(${first(field)}),`),
    ),
    record(
      "actions",
      actions.map((action) => `${action}: action(${name}, () => {\n  ${body}\n}),`),
    ),
    [css && `${name}.css = css(${file("css")});`, script && `${name}.script = script(${file("client.js")});`],
  ];
}

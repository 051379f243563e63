import { indent, type Lines, literal, paragraphs, sentence } from "../text.ts";
import { attribute, type Field } from "./fields.ts";
import type { RowProp } from "./rows.ts";
import { importOf, type Spec, tablesImport } from "./spec.ts";

const SAMPLE_ROW = `const SAMPLES: Record<string, unknown> = { number: 1, bigint: BigInt(1), boolean: false, date: new Date(0) };

/** A row prop must have every column of its table. It need not be in the database. */
function sample<T extends Parameters<typeof getTableColumns>[0]>(table: T): T["$inferSelect"] {
  const columns = Object.entries(getTableColumns(table));
  return Object.fromEntries(columns.map(([name, { dataType }]) => [name, SAMPLES[dataType] ?? "Sample"]));
}`;

// With the suffix, a row's variable can't hide an import.
const variable = (row: RowProp): string => `${row.name}Row`;

function element({ name, props, rows }: Spec): string {
  const children = props.find((prop) => prop.name === "children");
  const attributes = [
    ...rows.map((row) => attribute(row.name, variable(row))),
    ...props.filter((prop) => prop !== children).map((prop) => attribute(prop.name, prop.sample)),
  ];
  const start = [name, ...attributes].join(" ");
  if (!children) return `<${start} />`;
  return `<${start}>${children.kind === "jsx" ? children.text : `{${children.sample}}`}</${name}>`;
}

const componentImport = ({ project, name, stem }: Spec): Lines =>
  importOf([name], project.specifier(`${stem}.tsx`));

export function testSource(spec: Spec): string {
  const { project, name, props, rows, actions } = spec;
  const shows = ({ name: prop, kind, text }: Field): string =>
    `expect(container.textContent).toContain(${literal(kind === "jsx" ? text : `${sentence(prop)}: ${text}`)});`;
  const showsRow = (row: RowProp): string | false =>
    row.column !== undefined &&
    `expect(container.textContent).toContain(\`${sentence(row.name)}: \${${variable(row)}.${row.column}}\`);`;
  const readsText = props.length > 0 || rows.some((row) => row.column);
  const body = paragraphs(
    [
      rows.map((row) => `const ${variable(row)} = sample(${row.table});`),
      `const { ${readsText ? "container, " : ""}getByRole } = await renderComponent(${element(spec)});`,
    ],
    [
      `expect(getByRole("heading").textContent).toBe(${literal(sentence(name))});`,
      rows.map(showsRow),
      props.map(shows),
      actions.map(
        (action) => `expect(getByRole("button", { name: ${literal(sentence(action))} })).toBeTruthy();`,
      ),
    ],
  );
  return paragraphs(
    project.pragma,
    [
      rows.length > 0 && 'import { getTableColumns } from "drizzle-orm";',
      'import { renderComponent } from "hono-live/testing";',
      'import { expect, test } from "vitest";',
      tablesImport(spec),
      componentImport(spec),
    ],
    rows.length > 0 && SAMPLE_ROW,
    [`test(${literal(`${name} shows what it is given`)}, async () => {`, indent(body), "});"],
  );
}

export function previewSource(spec: Spec): string {
  const { project, name, rows, db } = spec;
  // A made-up row would vanish as soon as the page checked it against the database.
  const load = (row: RowProp): Lines => [
    `const [${variable(row)}] = await db.select().from(${row.table}).limit(1);`,
    `if (!${variable(row)}) return <p>Add a row to ${row.table} to see this.</p>;`,
  ];
  const scenario =
    rows.length === 0
      ? `basic: () => ${element(spec)},`
      : ["basic: async () => {", indent(rows.map(load), `return ${element(spec)};`), "},"];
  return paragraphs(
    project.pragma,
    [db !== undefined && importOf(["db"], project.specifier(db)), tablesImport(spec), componentImport(spec)],
    [`export const ${name}Scenarios = {`, indent(scenario), "};"],
  );
}

import { badUsage, repeatedName } from "../../errors/cli.ts";
import { GENERATOR_OPTIONS, parse } from "../arguments.ts";
import { deliver, findFile } from "../generate.ts";
import { findProject } from "../project.ts";
import { indent, kebabCase, type Lines } from "../text.ts";
import { previewSource, testSource } from "./examples.ts";
import { parseField } from "./fields.ts";
import { checkActionName, checkComponentName } from "./names.ts";
import { findDb, findSchema, parseRow } from "./rows.ts";
import { componentFiles } from "./source.ts";
import type { Spec } from "./spec.ts";

const COMMAND = "generate component";

const OPTIONS = {
  ...GENERATOR_OPTIONS,
  table: { type: "string", multiple: true },
  state: { type: "string", multiple: true },
  "client-state": { type: "string", multiple: true },
  action: { type: "string", multiple: true },
  live: { type: "boolean" },
  css: { type: "boolean" },
  script: { type: "boolean" },
  schema: { type: "string" },
  db: { type: "string" },
} as const;

export function generateComponent(args: string[], cwd: string): string {
  const { values: flags, positionals } = parse(COMMAND, args, OPTIONS);
  const [given, ...props] = positionals;
  if (given === undefined) throw badUsage(COMMAND, "Name the component, such as TaskRow");
  const name = checkComponentName(given);
  const project = findProject(cwd, flags.dir);
  const schema = flags.table && findSchema(project, flags.schema);

  const spec: Spec = {
    project,
    name,
    stem: kebabCase(name),
    props: props.map((prop) => parseField(prop, "a prop")),
    rows: schema ? (flags.table ?? []).map((table) => parseRow(table, name, schema, cwd)) : [],
    state: (flags.state ?? []).map((field) => parseField(field, "state")),
    clientState: (flags["client-state"] ?? []).map((field) => parseField(field, "client state")),
    actions: (flags.action ?? []).flatMap((names) => names.split(",")).map(checkActionName),
    css: flags.css === true,
    script: flags.script === true,
    schema,
    db: schema && !flags["no-preview"] ? findDb(project, flags.db, schema) : undefined,
  };
  const liveProps = [...spec.rows, ...spec.state, ...spec.clientState];
  checkDistinct([name, ...[...spec.props, ...liveProps].map((field) => field.name)]);
  checkDistinct(spec.actions);

  const isLive = flags.live || liveProps.length > 0 || spec.actions.length > 0;
  const generated = {
    name,
    stem: spec.stem,
    files: componentFiles(spec),
    test: testSource(spec),
    preview: previewSource(spec),
    advice: isLive ? howToRegister(spec) : `${name} is a plain component: import it and use it.`,
  };
  return deliver(project, generated, flags);
}

function checkDistinct(names: readonly string[]): void {
  const repeated = names.find((name, index) => names.indexOf(name) < index);
  if (repeated) throw repeatedName(repeated);
}

function howToRegister({ project, name, stem }: Spec): Lines {
  const { where, folder } = findFile(
    project,
    ["live.ts", "live.tsx", "app.tsx", "index.tsx"],
    /createLive\(/,
  );
  return [
    `${name} is a live component. Register it${where}:`,
    indent(`import { ${name} } from ${project.specifier(`${stem}.tsx`, folder)};`),
    indent(`createLive({ components: { …, ${name} } })`),
  ];
}

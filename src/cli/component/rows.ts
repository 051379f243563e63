import { dirname, join, relative, resolve } from "node:path";
import { noModule, noTable } from "../../errors/cli.ts";
import { type Project, readCode } from "../project.ts";
import { checkIdentifier, checkVariable, isReserved } from "./names.ts";

/** A row prop. The app's files are read as text and never run, since running them may open its database. */
export interface RowProp {
  readonly name: string;
  /** The table's name in generated files. */
  readonly table: string;
  /** Its entry in an import. */
  readonly imported: string;
  /** A column that is worth showing, if one could be found. */
  readonly column: string | undefined;
}

const SCHEMAS = ["src/db/schema.ts", "src/schema.ts", "db/schema.ts", "src/db/schema/index.ts", "src/db.ts"];

// The top-level names of the generated files.
const TAKEN = "action css db expect options sample SAMPLES script test z".split(" ");

export function findSchema({ root, cwd }: Project, given: string | undefined): string {
  const configured = /\bschema:\s*["']([^"'*]+\.ts)["']/.exec(
    readCode(join(root, "drizzle.config.ts")) ?? "",
  );
  const usual = [...(configured?.slice(1) ?? []), ...SCHEMAS].map((file) => resolve(root, file));
  const files = given === undefined ? [...new Set(usual)] : [resolve(cwd, given)];
  const found = files.find((file) => readCode(file) !== undefined);
  if (found) return found;
  throw noModule("the tables", "schema", shown(files, cwd));
}

export function findDb({ root, cwd }: Project, given: string | undefined, schema: string): string {
  const beside = ["index.ts", "db.ts", "client.ts", "../index.ts"].map((file) => join(dirname(schema), file));
  const usual = [...beside, schema, join(root, "src/db.ts")];
  const files = given === undefined ? [...new Set(usual)] : [resolve(cwd, given)];
  const found = files.find((file) => exportsOf(readCode(file) ?? "").includes("db"));
  if (found) return found;
  throw noModule("db", "db", shown(files, cwd));
}

const shown = (files: string[], cwd: string): string[] => files.map((file) => relative(cwd, file));

/** Reads `table` or `prop:table`. */
export function parseRow(given: string, component: string, schema: string, cwd: string): RowProp {
  const colon = given.indexOf(":");
  const table = checkIdentifier(given.slice(colon + 1), "a table");
  const name = checkVariable(colon < 0 ? singular(table) : given.slice(0, colon), "a row prop");
  const code = readCode(schema) ?? "";
  const columns = columnsByTable(code);
  if (!exportsOf(code).includes(table) && !/^export \* from/m.test(code)) {
    throw noTable(table, relative(cwd, schema), [...columns.keys()]);
  }
  const clashes = [name, component, ...TAKEN].includes(table) || isReserved(table);
  const known = columns.get(table) ?? [];
  return {
    name,
    table: clashes ? `${table}Table` : table,
    imported: clashes ? `${table} as ${table}Table` : table,
    column: ["title", "name", "label", "id"].find((column) => known.includes(column)),
  };
}

function exportsOf(code: string): string[] {
  const declared = [...code.matchAll(/^export (?:const|let) ([^\s:=]+)/gm)].map(([, name = ""]) => name);
  const listed = [...code.matchAll(/^export \{([^}]*)\}/gm)].flatMap(([, names = ""]) => names.split(","));
  return [...declared, ...listed.map((entry) => entry.trim().replace(/.*\s/s, ""))];
}

function columnsByTable(code: string): Map<string, string[]> {
  // A declaration runs to the next line that starts with a word.
  const tables = code.matchAll(/^export const (\S+) = [\w.]*table\((.*(?:\r?\n(?!\w).*)*)/gim);
  const columns = (body: string): string[] => body.match(/\b\w+(?=: [\w.]+\()/g) ?? [];
  return new Map([...tables].map(([, name = "", body = ""]) => [name, columns(body)]));
}

function singular(table: string): string {
  const noun = table.replace(/(?<=.)_?[tT]able$/, "");
  if (/^people$/i.test(noun)) return "person";
  if (/(ss|us|is|news|series)$/i.test(noun)) return noun;
  if (/(ss|sh|ch|x|atus)es$/.test(noun)) return noun.slice(0, -2);
  return noun.replace(/(?<=..)ies$/, "y").replace(/(?<=.)s$/, "");
}

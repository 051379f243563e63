import { badDefault, badType } from "../../errors/cli.ts";
import { literal, sentence } from "../text.ts";
import { checkVariable } from "./names.ts";

/** A type that the command line can name. All but `text` is source code. */
interface Type {
  readonly ts: string;
  /** JSX has none: it is not checked. */
  readonly zod?: string;
  /** The first value of state. */
  readonly empty: string;
  /** A value for the test and the preview. */
  readonly sample: string;
  /** What the page shows for `sample`. */
  readonly text: string;
  /** The expression that shows a variable of this type. `dot` is `.` or `?.`. */
  show(variable: string, dot: string): string;
}

export interface Field extends Type {
  readonly name: string;
  /** A type's name, or "choice". */
  readonly kind: string;
  readonly choices: readonly string[];
  readonly optional: boolean;
  /** Source code. */
  readonly fallback: string | undefined;
}

export type Role = "a prop" | "state" | "client state";

const STATE_TYPES = ["string", "number", "boolean"];
const TYPES: Record<Role, string[]> = {
  "a prop": [...STATE_TYPES, "date", "string[]", "number[]", "jsx"],
  state: [...STATE_TYPES, "string[]", "number[]"],
  "client state": STATE_TYPES,
};

const plain = (variable: string): string => variable;
const joined = (variable: string, dot: string): string => `${variable}${dot}join(", ")`;

function namedType(kind: string, name: string): Type {
  const text = `Sample ${sentence(name).toLowerCase()}`;
  const string = { ts: "string", zod: "z.string()", empty: '""', sample: literal(text), text, show: plain };
  const list = { ts: kind, zod: `z.array(z.${kind.slice(0, -2)}())`, empty: "[]", show: joined };
  switch (kind) {
    case "number":
      return { ts: kind, zod: "z.number()", empty: "0", sample: "3", text: "3", show: plain };
    case "boolean": {
      const show = (variable: string): string => `${variable} ? "yes" : "no"`;
      return { ts: kind, zod: "z.boolean()", empty: "false", sample: "true", text: "yes", show };
    }
    case "date": {
      const show = (variable: string, dot: string): string => `${variable}${dot}toISOString()`;
      return {
        ...string,
        ts: "Date",
        zod: "z.date()",
        sample: 'new Date("2030-01-31")',
        text: "2030-01-31",
        show,
      };
    }
    case "string[]":
      return { ...list, sample: '["one", "two"]', text: "one, two" };
    case "number[]":
      return { ...list, sample: "[1, 2]", text: "1, 2" };
    case "jsx":
      return { ...string, ts: "ComponentChildren", zod: undefined };
    default:
      return string;
  }
}

function choiceType(choices: string[]): Type {
  const literals = choices.map(literal);
  const [text = ""] = choices;
  const zod = `z.enum([${literals.join(", ")}])`;
  return { ts: literals.join(" | "), zod, empty: literal(text), sample: literal(text), text, show: plain };
}

/** Reads `name`, `name:type`, `name?:type` or `name:type=default`. */
export function parseField(given: string, role: Role): Field {
  const [, name = "", mark, written, fallback] = /^([^:=]*?)(\?)?(?::([^=]*))?(?:=(.*))?$/s.exec(given) ?? [];
  checkVariable(name, role);
  const type = written ?? (name === "children" ? "jsx" : "string");
  const choices = /[,|]/.test(type) ? type.split(/[,|]/).map((choice) => choice.trim()) : [];
  const isChoice = choices.length > 0 && new Set([...choices, ""]).size === choices.length + 1;
  const kind = isChoice ? "choice" : type.toLowerCase();
  if (!isChoice && !TYPES[role].includes(kind)) throw badType(given, TYPES[role]);
  return {
    ...(isChoice ? choiceType(choices) : namedType(kind, name)),
    name,
    kind,
    choices,
    optional: mark !== undefined,
    fallback: fallback === undefined ? undefined : defaultOf(given, kind, choices, fallback),
  };
}

function defaultOf(given: string, kind: string, choices: string[], text: string): string {
  if (kind === "string" || choices.includes(text)) return literal(text);
  if (kind === "choice") throw badDefault(given, `one of ${choices.join(", ")}`);
  if (kind === "boolean") {
    if (text === "true" || text === "false") return text;
    throw badDefault(given, "true or false");
  }
  if (kind !== "number")
    throw badDefault(given, "left out: only text, numbers, booleans and choices take one");
  if (/^[+-]?\d*\.?\d+$/.test(text) && Math.abs(Number(text)) <= Number.MAX_SAFE_INTEGER) {
    return String(Number(text));
  }
  throw badDefault(given, "a number, such as 0 or 1.5");
}

/** A JSX attribute. Quotes in JSX have no escapes and decode entities, so only plain words go in them. */
export function attribute(name: string, code: string): string {
  // Linters take these for HTML's own, even on a component.
  if (name === "role" || name === "tabIndex") return `{...{ ${name}: ${code} }}`;
  return /^"[\p{L}\p{N} _-]*"$/u.test(code) ? `${name}=${code}` : `${name}={${code}}`;
}

import { isQuery, type Path } from "./equalities.ts";
import { isSymbol, type Syntax, split, splitAtCommas, type Token, wordOf } from "./tokens.ts";

/** One `select`, cut into the parts that decide which rows it reads. */
export interface Select {
  readonly columns: readonly Token[];
  readonly from: readonly Token[];
  readonly where: readonly Token[];
  readonly rest: readonly Token[];
}

export interface FromItem {
  /** A table, view or common table expression; or a function, when there are `args`. */
  readonly path?: Path;
  readonly args?: readonly Token[];
  readonly query?: readonly Token[];
  readonly lateral: boolean;
  readonly alias?: string;
  /** `other` is a right, full or natural join, or one with `using`. */
  readonly join: "comma" | "inner" | "left" | "other";
  readonly on: readonly Token[];
}

const CLAUSES = { sqlite: /^(?:having|limit)$/, postgres: /^(?:having|limit|offset|fetch|for|window)$/ };
const JOIN_WORDS = /^(?:inner|cross|left|right|full|outer|natural)$/;

/** The word at `index`, unless it stands where PostgreSQL takes any word as a label. */
function keywordAt(tokens: readonly Token[], index: number): string {
  return /^(?:as|collation)$/.test(wordOf(tokens[index - 1])) ? "" : wordOf(tokens[index]);
}

/** The arms of a union, intersection or difference. */
export function armsOf(tokens: readonly Token[]): Token[][] {
  return split(tokens, (_, index) => /^(?:union|intersect|except)$/.test(keywordAt(tokens, index))).map(
    (arm) => (/^(?:all|distinct)$/.test(wordOf(arm[0])) ? arm.slice(1) : arm),
  );
}

export function parseSelect(tokens: readonly Token[], syntax: Syntax): Select | undefined {
  if (wordOf(tokens[0]) !== "select") return undefined;
  const select: Record<keyof Select, Token[]> = { columns: [], from: [], where: [], rest: [] };
  let part: keyof Select = "columns";
  for (let index = 1; index < tokens.length; index++) {
    const word = keywordAt(tokens, index);
    const compares =
      wordOf(tokens[index - 1]) === "distinct" && /^(?:is|not)$/.test(wordOf(tokens[index - 2]));
    if (word === "select") return undefined;
    if (word === "from" && !compares) {
      if (part !== "columns") return undefined;
      part = "from";
    } else if (word === "where") {
      if (part === "rest" || part === "where") return undefined;
      part = "where";
    } else {
      const sorts = (word === "group" || word === "order") && wordOf(tokens[index + 1]) === "by";
      if (sorts || CLAUSES[syntax.name].test(word)) part = "rest";
      select[part].push(tokens[index] as Token);
    }
  }
  return select;
}

/** Undefined unless every item is understood. */
export function parseFrom(tokens: readonly Token[]): FromItem[] | undefined {
  const items: FromItem[] = [];
  if (tokens.length === 0) return items;
  for (const chain of splitAtCommas(tokens)) {
    let join: FromItem["join"] = "comma";
    const segments = split(chain, (token) => wordOf(token) === "join");
    for (const segment of segments) {
      const words: string[] = [];
      while (segment !== segments.at(-1) && JOIN_WORDS.test(wordOf(segment.at(-1)))) {
        words.push(wordOf(segment.pop()));
      }
      const item = parseItem(segment, join);
      if (!item) return undefined;
      items.push(item);
      if (words.some((word) => word === "right" || word === "full" || word === "natural")) join = "other";
      else join = words.includes("left") ? "left" : "inner";
    }
  }
  return items;
}

function parseItem(segment: readonly Token[], join: FromItem["join"]): FromItem | undefined {
  const [head = [], on = [], extra] = split(segment, (token) => /^(?:on|using)$/.test(wordOf(token)));
  if (extra) return undefined;
  const using = wordOf(segment[head.length]) === "using";
  const lateral = wordOf(head[0]) === "lateral" && head.length > 1;
  if (lateral) head.shift();

  const first = head.shift();
  let source: Pick<FromItem, "path" | "args" | "query">;
  if (first?.type === "group" && isQuery(first.tokens)) source = { query: first.tokens };
  else if (first?.type === "name" && first.word !== "only") {
    const [next] = head;
    source = { path: first.path, args: next?.type === "group" ? next.tokens : undefined };
    if (source.args) head.shift();
  } else return undefined;

  if (wordOf(head[0]) === "as") head.shift();
  const [alias] = head;
  if (head.length > 1 || (alias && alias.type !== "name")) return undefined;
  return { ...source, lateral, alias: alias?.path[0], join: using ? "other" : join, on: using ? [] : on };
}

export interface With {
  readonly recursive: boolean;
  readonly tables: readonly { readonly name: string; readonly query: readonly Token[] }[];
  readonly body: readonly Token[];
}

/** Takes the common table expressions off the front of a query. Undefined when they aren't understood. */
export function parseWith(tokens: readonly Token[]): With | undefined {
  if (wordOf(tokens[0]) !== "with") return { recursive: false, tables: [], body: tokens };
  const recursive = wordOf(tokens[1]) === "recursive";
  const tables: With["tables"][number][] = [];
  let index = recursive ? 2 : 1;
  for (;;) {
    const name = tokens[index++];
    if (tokens[index]?.type === "group") index++;
    if (name?.type !== "name" || wordOf(tokens[index++]) !== "as") return undefined;
    while (/^(?:not|materialized)$/.test(wordOf(tokens[index]))) index++;
    const query = tokens[index++];
    if (query?.type !== "group") return undefined;
    tables.push({ name: name.path[0] as string, query: query.tokens });
    if (!isSymbol(tokens[index], ",")) return { recursive, tables, body: tokens.slice(index) };
    index++;
  }
}

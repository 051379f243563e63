import { isSymbol, split, splitAtCommas, type Token, wordOf } from "./tokens.ts";

/** A parameter by position, or a literal. */
export type Operand = { readonly param: number } | { readonly literal: string | number };

/** A column as written, with its qualifiers. */
export type Path = readonly string[];

export type Equality =
  | { readonly column: Path; readonly operands: readonly Operand[] }
  | { readonly column: Path; readonly other: Path };

/** Bare words that are values even when a column has the same name. */
const VALUE_WORDS = /^(?:null|true|false|user|(?:session|system)_user|current_\w+|localtime(?:stamp)?)$/;

/** Equalities that hold whenever the condition is true. Anything not understood is left out. */
export function equalitiesOf(condition: readonly Token[]): Equality[] {
  const branches = split(condition, (token) => wordOf(token) === "or");
  if (branches.length > 1) return condition.some(isCase) ? [] : commonTo(branches.map(equalitiesOf));
  return conjunctsOf(condition).flatMap((conjunct) => {
    const [only] = conjunct;
    if (conjunct.length !== 1 || only?.type !== "group") return equalityOf(conjunct) ?? [];
    return isQuery(only.tokens) ? [] : equalitiesOf(only.tokens);
  });
}

export function isQuery(tokens: readonly Token[]): boolean {
  return tokens.some((token) => wordOf(token) === "select") || wordOf(tokens[0]) === "table";
}

function isCase(token: Token): boolean {
  return wordOf(token) === "case";
}

/** `a = 1 or a = 2` is `a in (1, 2)`. */
function commonTo(branches: Equality[][]): Equality[] {
  const column = branches[0]?.find((equality) => "operands" in equality)?.column;
  if (!column) return [];
  const name = JSON.stringify(column);
  const lists = branches.map((branch) =>
    branch.filter((one) => "operands" in one).find((one) => JSON.stringify(one.column) === name),
  );
  return lists.every((list) => list !== undefined)
    ? [{ column, operands: lists.flatMap((list) => list.operands) }]
    : [];
}

function conjunctsOf(tokens: readonly Token[]): Token[][] {
  // `end` can be a column's name in SQLite, so everything up to the last one counts as inside the `case`.
  const firstCase = tokens.findIndex(isCase);
  const lastEnd = firstCase < 0 ? -1 : tokens.findLastIndex((token) => wordOf(token) === "end");
  let betweens = 0;
  return split(tokens, (token, index) => {
    if (index >= firstCase && index <= lastEnd) return false;
    if (wordOf(token) === "between") betweens++;
    if (wordOf(token) !== "and") return false;
    if (betweens === 0) return true;
    betweens--;
    return false;
  });
}

function equalityOf(tokens: readonly Token[]): Equality | undefined {
  if (tokens.length !== 3) return undefined;
  const [left, operator, right] = tokens;
  const column = pathOf(left);
  const other = pathOf(right);
  if (isSymbol(operator, "=")) {
    if (column && other) return { column, other };
    const operand = operandOf(column ? right : left);
    const named = column ?? other;
    return named && operand && { column: named, operands: [operand] };
  }
  if (!column || wordOf(operator) !== "in" || right?.type !== "group") return undefined;
  const operands = splitAtCommas(right.tokens).map((item) =>
    item.length === 1 ? operandOf(item[0]) : undefined,
  );
  return operands.every((operand) => operand !== undefined) ? { column, operands } : undefined;
}

function pathOf(token: Token | undefined): Path | undefined {
  return token?.type === "name" && !VALUE_WORDS.test(wordOf(token)) ? token.path : undefined;
}

function operandOf(token: Token | undefined): Operand | undefined {
  if (token?.type === "param") return { param: token.index };
  if (token?.type === "string") return { literal: token.text };
  if (token?.type === "number" && /^\d{1,15}$/.test(token.text)) return { literal: Number(token.text) };
  return undefined;
}

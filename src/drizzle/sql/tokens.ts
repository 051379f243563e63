/** What differs between the databases' grammars, as far as finding reads goes. */
export interface Syntax {
  readonly name: "sqlite" | "postgres";
  /** An identifier in the form in which the database compares it. */
  fold(identifier: string, quoted: boolean): string;
}

export type Token = { readonly start: number; readonly end: number } & (
  | { readonly type: "name"; readonly path: string[]; readonly word?: string }
  | { readonly type: "string" | "number" | "symbol"; readonly text: string }
  | { readonly type: "param"; readonly index: number }
  | { readonly type: "group"; readonly tokens: Token[] }
  | { readonly type: "other" }
);

export function lowerAscii(text: string): string {
  return text.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());
}

export function quoteName(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

const WORD = /[A-Za-z_\u0080-\uffff][\w$\u0080-\uffff]*/y;
const NUMBER = /(?:\d|\.\d)(?:[eE][+-]|[\w.])*/y;
const SPACE = /[ \t\n\r\f\v]+/y;
const LINE_COMMENT = { sqlite: /--[^\n]*/y, postgres: /--[^\n\r]*/y };
const PARAM = { sqlite: /\?\d*|[:@$#][\w$\u0080-\uffff]+/y, postgres: /\$\d+/y };
const DOLLAR_QUOTE = /\$(?:[A-Za-z_\u0080-\uffff][\w\u0080-\uffff]*)?\$/y;

/** The tokens of any text, without brackets grouped. A dotted name is one token, and has no `word`. */
export function tokenize(sql: string, syntax: Syntax): Token[] {
  const postgres = syntax.name === "postgres";
  const tokens: Token[] = [];
  let start = 0;
  let end = 0;
  // NaN once a numbered or named parameter has made the positions of later ones uncertain.
  let position = 0;

  function take(pattern: RegExp): string | undefined {
    pattern.lastIndex = start;
    if (!pattern.test(sql)) return undefined;
    end = pattern.lastIndex;
    return sql.slice(start, end);
  }

  function takeUntil(closing: string, from: number): void {
    const at = sql.indexOf(closing, from);
    end = at < 0 ? sql.length : at + closing.length;
  }

  function takeQuoted(quote: string, from: number, backslashes = false): string {
    for (end = from; end < sql.length; end++) {
      if (backslashes && sql[end] === "\\") end++;
      else if (sql[end] === quote && sql[++end] !== quote) break;
    }
    return sql.slice(from, end - 1).replaceAll(quote + quote, quote);
  }

  function takeComment(): void {
    let depth = 1;
    for (end = start + 2; depth > 0 && end < sql.length; end++) {
      if (sql.startsWith("*/", end)) depth--;
      else if (postgres && sql.startsWith("/*", end)) depth++;
      else continue;
      end++;
    }
  }

  function addName(text: string, quoted: boolean): void {
    const part = syntax.fold(text, quoted);
    const owner = tokens.at(-2);
    if (owner?.type === "name" && isSymbol(tokens.at(-1), ".")) {
      owner.path.push(part);
      tokens.splice(-2, 2, { type: "name", path: owner.path, start: owner.start, end });
    } else tokens.push({ type: "name", path: [part], word: quoted ? undefined : part, start, end });
  }

  for (; start < sql.length; start = end) {
    const char = sql[start] as string;
    if (take(SPACE) || take(LINE_COMMENT[syntax.name])) continue;
    if (sql.startsWith("/*", start)) takeComment();
    else if (char === '"' || (char === "`" && !postgres)) addName(takeQuoted(char, start + 1), true);
    else if (char === "[" && !postgres) {
      takeUntil("]", start);
      addName(sql.slice(start + 1, end - 1), true);
    } else if (char === "'") {
      const text = takeQuoted(char, start + 1);
      tokens.push({ type: "string", text, start, end });
    } else if (postgres && (char === "e" || char === "E") && sql[start + 1] === "'") {
      takeQuoted("'", start + 2, true);
      tokens.push({ type: "other", start, end });
    } else if (take(WORD)) addName(sql.slice(start, end), false);
    else if (take(NUMBER)) tokens.push({ type: "number", text: sql.slice(start, end), start, end });
    else if (take(PARAM[syntax.name])) {
      if (end - start > 1) position = Number.NaN;
      const index = postgres ? Number(sql.slice(start + 1, end)) - 1 : position++;
      tokens.push({ type: "param", index, start, end });
    } else if (postgres && take(DOLLAR_QUOTE)) {
      takeUntil(sql.slice(start, end), end);
      tokens.push({ type: "other", start, end });
    } else {
      end = start + 1;
      tokens.push({ type: "symbol", text: char, start, end });
    }
  }
  return tokens;
}

const MAX_DEPTH = 100;

/** Puts what is in brackets into groups. Undefined if they don't balance, or nest too deep to recurse. */
export function nest(flat: readonly Token[]): Token[] | undefined {
  const open: { start: number; siblings: Token[] }[] = [];
  let tokens: Token[] = [];
  for (const token of flat) {
    if (isSymbol(token, "(") || isSymbol(token, "[")) {
      if (open.push({ start: token.start, siblings: tokens }) > MAX_DEPTH) return undefined;
      if (isSymbol(token, "[")) tokens.push(token);
      tokens = [];
    } else if (isSymbol(token, ")") || isSymbol(token, "]")) {
      const outer = open.pop();
      if (!outer) return undefined;
      outer.siblings.push({ type: "group", tokens, start: outer.start, end: token.end });
      tokens = outer.siblings;
    } else tokens.push(token);
  }
  return open.length === 0 ? tokens : undefined;
}

export function isSymbol(token: Token | undefined, text: string): boolean {
  return token?.type === "symbol" && token.text === text;
}

/** The token as a possible keyword: lower case, or empty when it is quoted, dotted or no name. */
export function wordOf(token: Token | undefined): string {
  return (token?.type === "name" && token.word) || "";
}

export function split(tokens: readonly Token[], at: (token: Token, index: number) => boolean): Token[][] {
  const parts: Token[][] = [[]];
  tokens.forEach((token, index) => {
    if (at(token, index)) parts.push([]);
    else parts.at(-1)?.push(token);
  });
  return parts;
}

export function splitAtCommas(tokens: readonly Token[]): Token[][] {
  return split(tokens, (token) => isSymbol(token, ","));
}

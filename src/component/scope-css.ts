import { cssSyntax, type LiveError } from "../errors.ts";
import { CSS_ATTRIBUTE } from "../protocol.ts";

/** A declaration or statement (no `body`), or a rule with the text between its braces. */
interface Item {
  head: string;
  body?: string;
}

interface Sheet {
  imports: string[];
  global: string[];
}

// Layers rank by first mention, so Tailwind's order is repeated in case this sheet loads before it.
const LAYER_ORDER = "@layer properties, theme, base, components, utilities;";

// Inside @scope, a selector that doesn't mention :scope matches only below the root. This mentions it,
// matches anything and has no specificity; @scope still confines the element that gets the style.
const ROOT_TOO = ":where(:scope, *)";

const STRING = String.raw`"(?:\\[^]|[^"\\\n])*"|'(?:\\[^]|[^'\\\n])*'`;
const COMMENT = String.raw`/\*[^]*?\*/`;
const BARE_URL = String.raw`url\(\s*(?:\\[^]|[^\s"'()\\])*\s*\)`;
const ESCAPE = String.raw`\\(?:[\da-f]{1,6}\s?|[^])`;
const TOKEN = new RegExp(`${STRING}|${COMMENT}|${BARE_URL}|${ESCAPE}|/\\*|:{0,2}[\\w-]+|[^]`, "gi");

const CLOSERS = new Map([
  ["{", "}"],
  ["(", ")"],
  ["[", "]"],
]);
const GROUP_RULE = /^@(media|supports|container|layer|starting-style)\b/i;
const PSEUDO_ELEMENT = /^(::.+|:(before|after|first-line|first-letter))$/i;

/** Confines a stylesheet to the elements of one component: its root and below, up to the next styled root. Errors call it `name`. */
export function scopeCss(source: string, name: string, scope = name): string {
  const sheet: Sheet = { imports: [], global: [] };
  const rules = scopeBlock(withoutComments(source, name), [], sheet);
  const root = `[${CSS_ATTRIBUTE}~="${scope.replace(/["\\]/g, "\\$&")}"]`;
  const scoped = `@layer components {\n@scope (${root}) to ([${CSS_ATTRIBUTE}]) {\n${rules}\n}\n}\n`;
  return [LAYER_ORDER, ...sheet.imports, ...sheet.global, scoped].join("\n");
}

/** Also checks the brackets, because a stray `}` would let the rules after it style the whole page. */
function withoutComments(source: string, name: string): string {
  const open: RegExpExecArray[] = [];
  const malformed = (token: RegExpExecArray, problem: string): LiveError => {
    const line = source.slice(0, token.index).split("\n").length;
    return cssSyntax(name, token[0], line, problem);
  };
  let result = "";
  for (const token of source.matchAll(TOKEN)) {
    const [text] = token;
    if (["/*", '"', "'"].includes(text)) throw malformed(token, "is never closed. Close it");
    if (CLOSERS.has(text)) open.push(token);
    else if (isCloser(text) && CLOSERS.get(open.pop()?.[0] ?? "") !== text) {
      throw malformed(token, "has no match. Remove it, or balance the brackets before it");
    }
    // An empty comment keeps `1px/* */2px` as two values.
    const separates =
      /[\w%-]$/.test(result.slice(-1)) && /[\w-]/.test(source[token.index + text.length] ?? "");
    result += !text.startsWith("/*") ? text : separates ? "/**/" : "";
  }
  if (open[0]) throw malformed(open.at(-1) ?? open[0], "is never closed. Close it");
  return result;
}

function scopeBlock(block: string, conditions: string[], sheet: Sheet): string {
  const rules: string[] = [];
  for (const { head, body } of items(block)) {
    if (/^@charset\b/i.test(head)) continue;
    if (/^@(import|namespace)\b/i.test(head)) sheet.imports.push(`${head};`);
    else if (body === undefined)
      rules.push(head.startsWith("@") ? `${head};` : `:where(:scope) { ${head}; }`);
    else if (!head.startsWith("@")) rules.push(`${scopeSelectors(head)} {${body}}`);
    else if (GROUP_RULE.test(head))
      rules.push(`${head} {\n${scopeBlock(body, [...conditions, head], sheet)}\n}`);
    else if (/^@scope\b/i.test(head)) rules.push(`${head} {${body}}`);
    else
      sheet.global.push(conditions.reduceRight((rule, outer) => `${outer} { ${rule} }`, `${head} {${body}}`));
  }
  return rules.join("\n");
}

function items(block: string): Item[] {
  const found: Item[] = [];
  let head = "";
  for (const part of [...topLevel(block), ";"]) {
    // The value of a custom property may hold braces.
    const isBody = part.startsWith("{") && !/^\s*--[^:]*:/.test(head);
    if (isBody) found.push({ head: head.trim(), body: part.slice(1, -1) });
    else if (part === ";" && head.trim()) found.push({ head: head.trim() });
    head = isBody || part === ";" ? "" : head + part;
  }
  return found;
}

function scopeSelectors(list: string): string {
  const selectors: string[][] = [[]];
  for (const part of topLevel(list)) {
    if (part === ",") selectors.push([]);
    else selectors.at(-1)?.push(part);
  }
  return selectors.map(scopeSelector).join(", ");
}

function scopeSelector(parts: string[]): string {
  const selector = parts.join("").trim();
  if (/^[>+~]|^$/.test(selector) || parts.includes("&") || parts.includes(":scope")) return selector;
  const pseudo = parts.findIndex((part) => PSEUDO_ELEMENT.test(part));
  if (pseudo < 0) return selector + ROOT_TOO;
  return parts.toSpliced(pseudo, 0, ROOT_TOO).join("").trim();
}

/** Tokens, with each outermost bracket and all that it holds as one. */
function topLevel(text: string): string[] {
  const parts: string[] = [];
  let depth = 0;
  for (const [token] of text.matchAll(TOKEN)) {
    parts.push(depth > 0 ? parts.pop() + token : token);
    if (CLOSERS.has(token)) depth++;
    else if (isCloser(token)) depth--;
  }
  return parts;
}

function isCloser(token: string): boolean {
  return token === "}" || token === ")" || token === "]";
}

import type { Catalog, Relation } from "../catalog.ts";
import { isQuery, type Path } from "./equalities.ts";
import { type Fact, learnFacts, type Member, type Scope, scopeOfJoin } from "./scope.ts";
import { armsOf, parseFrom, parseSelect, parseWith, type Select } from "./select.ts";
import { isSymbol, nest, split, type Token, tokenize, wordOf } from "./tokens.ts";

/** One use of a table by a query. Only rows that fit every fact can alter the result. */
export interface Read {
  readonly topic: string;
  /** On watched columns, the most selective first. */
  readonly facts: readonly (readonly [column: string, fact: Fact])[];
}

type Facts = Member["facts"];
/** The common table expressions in sight. */
type Locals = (name: string) => boolean;

const NO_LOCALS: Locals = () => false;
const NO_READ =
  /^(?:insert|update|delete|replace|merge|create|alter|drop|truncate|savepoint|release|rollback)$/;
/** Resolving names takes time in the square of this. SQLite itself joins no more. */
const MAX_JOINED = 64;

/**
 * Every table that `sql` reads, through views too. Where the text isn't understood, each known table
 * that it names counts whole. Throws only for a relation whose changes can't be seen.
 */
export function readsOf(sql: string, catalog: Catalog): Read[] {
  const reads: Read[] = [];
  // A set, so that views that name each other are each read once.
  const texts = new Set([sql]);

  function add(relation: Relation | undefined, facts: Facts = new Map()): void {
    if (relation?.type === "unwatched") throw relation.error();
    if (relation?.type === "view") texts.add(relation.query);
    if (relation?.type !== "table") return;
    const rank = (column: string): number => relation.columns.get(column)?.rank ?? -1;
    const watched = [...facts].filter(([column]) => rank(column) >= 0);
    watched.sort(([a, x], [b, y]) => rank(a) - rank(b) || x.operands.length - y.operands.length);
    reads.push({ topic: relation.topic, facts: watched });
    for (const query of relation.implied ?? []) texts.add(query);
  }

  function find(path: Path, locals: Locals): Relation | undefined {
    return path.length === 1 && locals(path[0] as string) ? undefined : catalog.find(path);
  }

  function addNamed(token: Token | undefined, locals: Locals): void {
    if (token?.type === "name") add(find(token.path, locals));
    // SQLite takes a string where it expects a name.
    else if (token?.type === "string" && catalog.syntax.name === "sqlite") {
      add(find([catalog.syntax.fold(token.text, true)], locals));
    }
  }

  function sweep(tokens: readonly Token[], locals: Locals): void {
    for (const token of tokens) {
      if (token.type !== "group") addNamed(token, locals);
      else if (isQuery(token.tokens)) readQuery(token.tokens, undefined, locals);
      else sweep(token.tokens, locals);
    }
  }

  function readExpression(tokens: readonly Token[], scope: Scope | undefined, locals: Locals): void {
    tokens.forEach((token, index) => {
      if (token.type === "group") {
        if (token.tokens.some((inner) => /^(?:select|table)$/.test(wordOf(inner)))) {
          readQuery(token.tokens, scope, locals);
        } else readExpression(token.tokens, scope, locals);
      } else if (catalog.syntax.name === "sqlite" && wordOf(tokens[index - 1]) === "in")
        addNamed(token, locals);
    });
  }

  /** Returns what is known of the result's columns. */
  function readQuery(
    tokens: readonly Token[],
    outer: Scope | undefined,
    inherited: Locals,
  ): Facts | undefined {
    const query = parseWith(tokens);
    if (!query) return void sweep(tokens, inherited);
    const names = new Set(query.recursive ? query.tables.map(({ name }) => name) : []);
    const locals: Locals = (name) => names.has(name) || inherited(name);
    for (const table of query.tables) {
      readQuery(table.query, undefined, locals);
      names.add(table.name);
    }
    const results = armsOf(query.body).map((arm) => {
      const select = parseSelect(arm, catalog.syntax);
      return select ? readSelect(select, outer, locals) : void sweep(arm, locals);
    });
    return results.length === 1 ? results[0] : undefined;
  }

  function readSelect(select: Select, outer: Scope | undefined, locals: Locals): Facts | undefined {
    const expressions = [select.columns, select.where, select.rest];
    const items = parseFrom(select.from);
    if (!items || items.length > MAX_JOINED) {
      sweep(select.from, locals);
      for (const tokens of expressions) readExpression(tokens, undefined, locals);
      return undefined;
    }

    const relations = items.map(({ path }) => path && find(path, locals));
    const members = items.map((item, index): Member => {
      const relation = relations[index];
      const known = item.query && !item.lateral ? readQuery(item.query, outer, locals) : undefined;
      return {
        item,
        table: relation?.type === "table" && !item.args ? relation : undefined,
        facts: new Map(known),
      };
    });
    const scope: Scope = { members, visible: members, outer };
    learnFacts(scope, select.where);

    members.forEach(({ item: { path, args, query, lateral, on }, facts }, index) => {
      add(relations[index], facts);
      if (path && !args && !relations[index] && !locals(path.join("."))) {
        // Perhaps newer than the catalog. The reset that follows a migration must find a dependency here.
        reads.push({ topic: path.join("."), facts: [] });
      }
      if (query && lateral) readQuery(query, { ...scope, visible: members.slice(0, index) }, locals);
      readExpression(args ? [{ type: "group", tokens: [...args], start: 0, end: 0 }] : [], undefined, locals);
      readExpression(on, scopeOfJoin(scope, index), locals);
    });
    readExpression(select.columns, scope, locals);
    readExpression(select.where, scope, locals);
    // `limit` can't see this query's own tables, so a name there may mean an outer one.
    readExpression(select.rest, undefined, locals);

    const passesRowsOn =
      members.length === 1 && select.columns.length === 1 && isSymbol(select.columns[0], "*");
    return passesRowsOn ? members[0]?.facts : undefined;
  }

  for (const text of texts) {
    const flat = tokenize(text, catalog.syntax);
    const tokens = nest(flat);
    if (!tokens) sweep(flat, NO_LOCALS);
    for (const statement of split(tokens ?? [], (token) => isSymbol(token, ";"))) {
      if (!NO_READ.test(wordOf(statement[0]))) readQuery(statement, undefined, NO_LOCALS);
    }
  }
  return reads;
}

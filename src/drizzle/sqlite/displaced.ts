import { lowerAscii, nest, quoteName, splitAtCommas, type Token, tokenize, wordOf } from "../sql/tokens.ts";
import { type ColumnInfo, type IndexInfo, syntax, type TableInfo } from "./catalog.ts";

/** `REPLACE` deletes the rows in its way without firing their triggers, so they are looked for first. */
export interface Conflicts {
  /** For each unique constraint, a test that holds for the rows that `new` collides with. */
  readonly tests: readonly string[];
  /** A test that holds for any row but `old`. */
  readonly notOld: string;
  /** An update collides only if it sets one of these. Undefined when any update might. */
  readonly columns: readonly string[] | undefined;
}

function newValue({ name, notnull, dflt_value }: ColumnInfo): string {
  // `REPLACE` also puts the default in place of a forbidden NULL. Only a literal is safe to repeat here.
  const hasDefault = notnull && dflt_value !== null && /^(?:-?[\d.]+|'[^']*'|true|false)$/i.test(dflt_value);
  return hasDefault ? `coalesce(new.${quoteName(name)}, ${dflt_value})` : `new.${quoteName(name)}`;
}

export function conflictsOf(table: TableInfo): Conflicts {
  const involved = new Set<ColumnInfo>();

  function columnsIn(text: string): ColumnInfo[] {
    const names = tokenize(text, syntax).map((token) => token.type === "name" && token.path.at(-1));
    const columns = table.columns.filter(({ name }) => names.includes(lowerAscii(name)));
    for (const column of columns) involved.add(column);
    return columns;
  }

  function testOf({ sql = "", parts }: IndexInfo): string {
    const textOf = (tokens: readonly Token[]): string => sql.slice(tokens[0]?.start, tokens.at(-1)?.end);
    const tokens = nest(tokenize(sql, syntax)) ?? [];
    const list = tokens.find((token) => token.type === "group");
    const written = splitAtCommas(list?.tokens ?? []);

    const tests = parts.map(({ name, coll }, index) => {
      const part = (written[index] ?? []).filter((token) => !/^(?:asc|desc)$/.test(wordOf(token)));
      const expression = name === null ? textOf(part) : quoteName(name);
      const columns = columnsIn(expression);
      const row = columns.map((column) => `${newValue(column)} as ${quoteName(column.name)}`).join(", ");
      const value =
        name === null ? `(select ${expression} from (select ${row || 1}))` : columns.map(newValue)[0];
      return `(${expression}) = ${value} collate ${quoteName(coll)}`;
    });

    // Without a partial index's own condition, SQLite would scan the table.
    const where = tokens.findIndex((token) => wordOf(token) === "where");
    if (where >= 0) {
      const condition = textOf(tokens.slice(where + 1));
      columnsIn(condition);
      tests.push(`(${condition})`);
    }
    return tests.join(" and ");
  }

  const tests = table.indexes.filter(({ unique }) => unique).map(testOf);
  const key = table.columns.filter(({ pk }) => pk > 0);
  for (const column of key) involved.add(column);
  const free = (name: string): boolean => !table.columns.some((column) => lowerAscii(column.name) === name);
  const rowids = table.hasRowid ? ["_rowid_", "rowid", "oid"].filter(free) : [];
  const [rowid] = rowids;
  if (rowid) tests.push(`${rowid} = new.${rowid}`);

  const identity = rowid ? [rowid] : key.map(({ name }) => quoteName(name));
  const generated = [...involved].some(({ hidden }) => hidden > 0);
  return {
    tests,
    notOld: `(${identity.map((name) => `${name} is not old.${name}`).join(" or ") || 1})`,
    columns: generated ? undefined : [...rowids, ...[...involved].map(({ name }) => quoteName(name))],
  };
}

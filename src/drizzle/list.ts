import {
  and,
  asc,
  type Column,
  desc,
  eq,
  getTableName,
  gt,
  gte,
  inArray,
  isNotNull,
  isNull,
  isSQLWrapper,
  lt,
  lte,
  ne,
  type SQL,
  sql,
} from "drizzle-orm";
import type { Condition } from "../changes/change.ts";
import type { List, ListQuery, RowKey } from "../changes/source.ts";
import { badListQuery } from "../errors/database.ts";
import { conditionOn } from "./dependencies.ts";
import { type Driver, selectRows } from "./driver.ts";
import type { Shape } from "./load.ts";
import type { Watched } from "./watched.ts";

const COMPARISONS = new Map<string, (column: Column, value: unknown) => SQL>(
  Object.entries({ eq, ne, gt, gte, lt, lte }),
);

function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== "object" || value === null) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === null || prototype === Object.prototype;
}

export function createList(driver: Driver, shape: Shape, watched: Watched, query: ListQuery): List {
  const { table, fields, key, codec } = shape;
  const tests: SQL[] = [];
  const conditions: { rank: number; condition: Condition }[] = [];

  function fail(problem: string): never {
    throw badListQuery(getTableName(table), problem);
  }

  function columnOf(name: string, clause: string): Column {
    return (
      fields.find(({ field }) => field === name)?.column ??
      fail(
        `has "${name}" in ${clause}, which is no field. Use one of ${fields.map(({ field }) => field).join(", ")}.`,
      )
    );
  }

  /** The driver's form of a value. */
  function check(field: string, column: Column, value: unknown): unknown {
    if (value === undefined)
      fail(`has undefined for "${field}" in where. Pass a value, or leave the field out.`);
    if (value === null) return null;
    try {
      const nested = typeof value === "object" && /^(?:number|string|boolean|bigint)$/.test(column.dataType);
      if (!nested && !isSQLWrapper(value) && typeof value !== "function")
        return column.mapToDriverValue(value);
    } catch {
      // The column refused it: reported below.
    }
    return fail(
      `has a value for "${field}" in where that doesn't fit the column. Pass a plain ${column.dataType}.`,
    );
  }

  function narrow(column: Column, values: readonly unknown[]): void {
    const { name, compare, rank } = watched.column(column);
    const condition = compare && conditionOn(name, compare, values);
    if (condition && rank !== undefined) conditions.push({ rank, condition });
  }

  function test(field: string, column: Column, operator: string, value: unknown): SQL {
    if (operator === "isNull") {
      if (typeof value !== "boolean")
        fail(`has isNull: ${String(value)} for "${field}". Pass true or false.`);
      return value ? isNull(column) : isNotNull(column);
    }
    if (operator === "in") {
      if (!Array.isArray(value)) fail(`has in: ${String(value)} for "${field}". Pass an array.`);
      narrow(
        column,
        Array.from(value, (item) => check(field, column, item)),
      );
      return inArray(column, value);
    }
    const comparison =
      COMPARISONS.get(operator) ??
      fail(
        `has "${operator}" for "${field}", which is no operator. Use eq, ne, gt, gte, lt, lte, in or isNull.`,
      );
    const raw = check(field, column, value);
    if (value === null && operator === "eq") return isNull(column);
    if (value === null && operator === "ne") return isNotNull(column);
    if (operator === "eq") narrow(column, [raw]);
    return comparison(column, value);
  }

  for (const [field, filter] of Object.entries(query.where ?? {})) {
    const column = columnOf(field, "where");
    const operators = Object.entries(isPlainObject(filter) ? filter : { eq: filter });
    if (operators.length === 0)
      fail(`has {} for "${field}" in where. Give an operator, or leave the field out.`);
    for (const [operator, value] of operators) tests.push(test(field, column, operator, value));
  }

  const order = new Map<Column, SQL>();
  let direction = asc;
  for (const [field, given] of Object.entries(query.orderBy ?? {})) {
    const column = columnOf(field, "orderBy");
    if (given === undefined) continue;
    if (given !== "asc" && given !== "desc")
      fail(`orders "${field}" by ${String(given)}. Use "asc" or "desc".`);
    direction = given === "asc" ? asc : desc;
    order.set(column, direction(column));
  }
  for (const { column } of key) if (!order.has(column)) order.set(column, direction(column));

  const { limit } = query;
  if (limit !== undefined && !(Number.isSafeInteger(limit) && limit >= 0)) {
    fail(`has the limit ${String(limit)}. Pass a whole number that is 0 or more, or none.`);
  }

  // SQLite allows NULL in most primary keys. Such a row could never be loaded again.
  const keyed = key.map(({ column }) => isNotNull(column));
  const clauses = sql` where ${and(...tests, ...keyed)} order by ${sql.join([...order.values()], sql`, `)}`;
  if (limit !== undefined) clauses.append(sql` limit ${limit}`);

  const where = conditions.sort((a, b) => a.rank - b.rank).map(({ condition }) => condition);
  return {
    dependency: where.length > 0 ? { topic: watched.topic, where } : { topic: watched.topic },
    keys: async () =>
      (await selectRows(driver, table, key, clauses)).map((row) => codec.keyOf(row) as RowKey),
    rows: () => selectRows(driver, table, fields, clauses),
  };
}

import { isDeepStrictEqual } from "node:util";
import type { Row, RowKey, SourceTable } from "../changes/source.ts";
import { readers } from "../changes/tracking.ts";
import { Scope } from "../component/scope.ts";
import type { Cursor } from "../protocol.ts";
import type { Parent } from "./instance.ts";
import type { Pass } from "./pass.ts";

// Commits count from when a request reaches the middleware. A row that earlier middleware loaded, such as
// the session's user, is older than that by an unknown time.

/** Far enough for `session.user.teams[0]`, and bounded, since a context can hold anything. */
const MOST_DEPTH = 4;
const MOST_OBJECTS = 200;

/** No process has this epoch, so all that is stamped with it is rendered again when its page connects. */
const UNKNOWN: Cursor = ["", 0];

function isData(value: unknown): value is Row {
  if (typeof value !== "object" || value === null) return false;
  return Array.isArray(value) || Object.getPrototypeOf(value) === Object.prototype;
}

function valuesOf(object: Row): unknown[] {
  if (Array.isArray(object)) return object.slice(0, MOST_OBJECTS);
  const keys = Object.keys(object).slice(0, MOST_OBJECTS);
  // Through descriptors, so that no getter of the app's runs.
  return keys.map((key) => Object.getOwnPropertyDescriptor(object, key)?.value);
}

function objectsIn(variables: object): Row[] {
  const found: Row[] = [];
  let level = [variables as Row];
  for (let depth = 0; depth < MOST_DEPTH && level.length; depth++) {
    level = level
      .flatMap(valuesOf)
      .filter(isData)
      .slice(0, MOST_OBJECTS - found.length);
    found.push(...level);
  }
  return found;
}

/** Has the page catch up when it connects, if it shows a row from `variables` that has changed since. */
export async function checkEarlyRows(pass: Pass, page: Parent, variables: object): Promise<void> {
  const objects = page.children.length && pass.source ? objectsIn(variables) : [];
  if (!objects.length) return;
  const earlyKeys = new Map<SourceTable, Set<RowKey | undefined>>();
  const keysIn = (table: SourceTable): Set<RowKey | undefined> => {
    let keys = earlyKeys.get(table);
    if (!keys) {
      const rows = objects.filter((object) => table.fields.every((field) => field in object));
      keys = new Set(rows.map((row) => table.keyOf(row)));
      earlyKeys.set(table, keys);
    }
    return keys;
  };
  const check = async (table: SourceTable, key: RowKey, shown: Row | undefined): Promise<void> => {
    const current = await readers.run(new Scope(pass, ""), () => pass.rows.load(table, key));
    if (!isDeepStrictEqual(current, shown)) pass.cursor = UNKNOWN;
  };
  const checks: Promise<void>[] = [];
  const visit = (parent: Parent): void => {
    for (const child of parent.children) {
      if (typeof child === "string") continue;
      child.definition.rows.forEach(({ table }, index) => {
        const key = child.rows[index];
        if (key != null && keysIn(table).has(key)) checks.push(check(table, key, child.loadedRows[index]));
      });
      visit(child);
    }
  };
  visit(page);
  await Promise.all(checks);
}

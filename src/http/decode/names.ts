import { fieldTooDeep, indexMissing, tooManyFields } from "../../errors/form-input.ts";

export type Field = readonly [name: string, value: string | File];

const MAX_FIELDS = 10_000;
export const MAX_DEPTH = 32;
export const MAX_INDEX = 9_999;

/** Submitted fields by path. Keys live in Maps, so no name can reach a prototype. */
export interface Branch {
  values: (string | File)[];
  children: Map<string, Branch>;
}

const newBranch = (): Branch => ({ values: [], children: new Map() });

/** `a.0.b`, `a[0].b` and `a[0][b]` are one path; a final `[]` adds nothing. */
export function pathOf(name: string): string[] {
  const bare = name.endsWith("[]") ? name.slice(0, -2) : name;
  return bare.replace(/\[([^[\]]+)\]/g, ".$1").split(".");
}

export const canonical = (name: string): string => pathOf(name).join(".");

export const join = (parent: string, key: string | number): string =>
  parent === "" ? String(key) : `${parent}.${key}`;

export const isWithin = (name: string, parent: string): boolean =>
  name === parent || name.startsWith(`${parent}.`);

export const isIndex = (key: string): boolean => /^(0|[1-9]\d*)$/.test(key);

export const isReserved = (name: string): boolean => isWithin(name, "_live");

export function grow(root: Branch, name: string): Branch {
  const path = pathOf(name);
  if (path.length > MAX_DEPTH) throw fieldTooDeep(name, MAX_DEPTH);
  if (path.some((key) => key.endsWith("[]"))) throw indexMissing(name);
  let branch = root;
  for (const key of path) {
    const child = branch.children.get(key) ?? newBranch();
    branch.children.set(key, child);
    branch = child;
  }
  return branch;
}

/** A plain post has CRLF for a script's LF, and U+FFFD for half a surrogate pair. */
const evenOut = (text: string): string => text.replace(/\r\n?/g, "\n").replace(/\p{Cs}/gu, "\ufffd");

export function treeOf(fields: readonly Field[]): Branch {
  if (fields.length > MAX_FIELDS) throw tooManyFields(MAX_FIELDS);
  const root = newBranch();
  for (const [name, value] of fields) {
    if (isReserved(name)) continue;
    grow(root, name).values.push(typeof value === "string" ? evenOut(value) : value);
  }
  return root;
}

export function descend(branch: Branch | undefined, name: string): Branch | undefined {
  return pathOf(name).reduce((at, key) => at?.children.get(key), branch);
}

/** An own property of untrusted or user-keyed data. */
export function own<T>(record: Readonly<Record<string, T>> | undefined, key: string): T | undefined {
  return record !== undefined && Object.hasOwn(record, key) ? record[key] : undefined;
}

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

import type { ZodType } from "zod";
import { fieldTooDeep, indexTooLarge } from "../../errors/form-input.ts";
import { readLeaf } from "./leaf.ts";
import type { Message } from "./messages.ts";
import { type Branch, descend, isIndex, isRecord, join, MAX_DEPTH, MAX_INDEX, own } from "./names.ts";
import type { Notes } from "./notes.ts";
import { blankOf, readBoolean } from "./scalars.ts";
import { isSecret, leastOf, type Shape, shapeOf } from "./shape.ts";

/** One pass over a schema, and what it learns besides the value. */
export interface Walk {
  whole: boolean;
  notes: Notes;
  /** Text that couldn't be read, by field. */
  problems: Map<string, Message>;
  /** What was sent for each declared field, but for passwords and files. */
  texts: Map<string, string[]>;
  /** The index that each item of an array was sent under; none for a repeated name. */
  indexes: Map<string, number[]>;
  /** File fields that got no file. */
  noFile: Set<string>;
  /** Fields that sent nothing at all, as a submit button does until it is pressed. */
  absent: Set<string>;
}

export interface Place {
  name: string;
  depth: number;
  branch: Branch | undefined;
  /** From `.with()` or `call()`. */
  given: unknown;
}

export function newWalk(whole: boolean, notes: Notes): Walk {
  return {
    whole,
    notes,
    problems: new Map(),
    texts: new Map(),
    indexes: new Map(),
    noFile: new Set(),
    absent: new Set(),
  };
}

/** The value to parse. The schema leads, so nothing undeclared is ever copied. */
export function decode(schema: ZodType, place: Place, walk: Walk): unknown {
  if (place.depth > MAX_DEPTH) throw fieldTooDeep(place.name, MAX_DEPTH);
  const shape = shapeOf(schema);
  switch (shape.kind) {
    case "object":
      return decodeObject(shape, Object.entries(shape.fields), place, walk);
    case "record": {
      const given = isRecord(place.given) ? Object.keys(place.given) : [];
      const keys = new Set([...(place.branch?.children.keys() ?? []), ...given]);
      const fields = [...keys].map((key): [string, ZodType] => [key, shape.element]);
      return decodeObject(shape, fields, place, walk);
    }
    case "array":
      return decodeArray(shape, place, walk);
    case "tuple":
      return decodeTuple(shape, place, walk);
    case "union":
      return decodeUnion(shape, place, walk);
    default:
      return readLeaf(shape, place, walk);
  }
}

function inside(place: Place, key: string | number, branch: Branch | undefined, given?: unknown): Place {
  return { name: join(place.name, key), depth: place.depth + 1, branch, given };
}

const isFilled = (value: string | File): boolean =>
  typeof value === "string" ? /[^\s\p{Cf}]/u.test(value) : value.name !== "" || value.size > 0;

const hasInput = (branch: Branch): boolean =>
  branch.values.some(isFilled) || [...branch.children.values()].some(hasInput);

function decodeObject(shape: Shape, fields: [string, ZodType][], place: Place, walk: Walk): unknown {
  const { branch, given } = place;
  if (given !== undefined && !isRecord(given)) return given;
  const leftOut = given === undefined && place.depth > 0 && (shape.optional || shape.nullable);
  if (leftOut && !branch) return shape.optional ? undefined : null;
  const value: Record<string, unknown> = {};
  for (const [key, field] of fields) {
    if (key === "__proto__") continue;
    const at = inside(place, key, descend(branch, key), own(given, key));
    // An object that came whole from JSON has no unticked boxes.
    const item = decode(field, at, given && !branch && place.depth > 0 ? { ...walk, whole: false } : walk);
    // Zod would read the inherited `constructor` or `toString` for a missing one.
    if (item !== undefined || at.branch || key in value) value[key] = item;
  }
  return leftOut && branch && !hasInput(branch) ? blankOf(shape) : value;
}

function decodeArray(shape: Shape & { kind: "array" }, place: Place, walk: Walk): unknown {
  const { name, branch, given } = place;
  const collect = (items: unknown[]): unknown => (shape.set ? new Set(items) : items);
  if (given !== undefined) {
    if (!Array.isArray(given)) return given;
    const json = { ...walk, whole: false };
    return collect(given.map((item, i) => decode(shape.element, inside(place, i, undefined, item), json)));
  }
  if (!branch && !walk.whole) return undefined;

  const keys = [...(branch?.children.keys() ?? [])].filter(isIndex);
  const tooLarge = keys.find((key) => Number(key) > MAX_INDEX);
  if (tooLarge) throw indexTooLarge(join(name, tooLarge), MAX_INDEX);
  const indexes = keys.map(Number).sort((a, b) => a - b);
  const items = indexes.map((i) =>
    decode(shape.element, inside(place, i, branch?.children.get(`${i}`)), walk),
  );
  walk.indexes.set(name, indexes);

  const repeated = branch?.values.filter(isFilled) ?? [];
  const echoed: string[] = [];
  for (const value of repeated) {
    walk.texts.delete(name);
    const one = { values: [value], children: new Map() };
    items.push(decode(shape.element, { ...place, depth: place.depth + 1, branch: one }, walk));
    echoed.push(...(walk.texts.get(name) ?? []));
  }
  if (shapeOf(shape.element).kind === "file") {
    if (items.length === 0) walk.noFile.add(name);
  } else if (indexes.length === 0) walk.texts.set(name, echoed);

  const leftOut = items.length === 0 && (shape.optional || shape.nullable) && leastOf(shape) > 0;
  return leftOut ? blankOf(shape) : collect(items);
}

function decodeTuple(shape: Shape & { kind: "tuple" }, place: Place, walk: Walk): unknown {
  const { branch, given } = place;
  if (given !== undefined && !Array.isArray(given)) return given;
  if (!given && (shape.optional || shape.nullable) && !(branch && hasInput(branch))) return blankOf(shape);
  const branchAt = (i: number): Branch | undefined => {
    const value = branch?.values[i];
    return (
      branch?.children.get(`${i}`) ??
      (value === undefined ? undefined : { values: [value], children: new Map() })
    );
  };
  const sent = given?.length ?? Math.max(branch?.values.length ?? 0, branch?.children.size ?? 0);
  return Array.from({ length: Math.max(shape.items.length, shape.rest ? sent : 0) }, (_, i) =>
    decode((shape.items[i] ?? shape.rest) as ZodType, inside(place, i, branchAt(i), given?.[i]), walk),
  );
}

function decodeUnion(shape: Shape & { kind: "union" }, place: Place, walk: Walk): unknown {
  const { branch, given } = place;
  const empty = given === undefined && !(branch && hasInput(branch));
  if (empty && place.depth > 0 && (shape.optional || shape.nullable || shape.emptyText)) {
    return branch || !shape.optional ? blankOf(shape) : undefined;
  }
  let [best, bestScore] = [shape.options[0], Number.NEGATIVE_INFINITY];
  for (const option of shape.options) {
    const score = fitOf(option, place, walk);
    if (score > bestScore) [best, bestScore] = [option, score];
  }
  const value = best && decode(best, place, walk);
  if (isSecret(shape, place.name)) walk.texts.delete(place.name);
  if (best && branch?.children.size) echoOthers(shape.options, best, place, walk);
  return value;
}

/** What was typed for the options that weren't chosen is shown again too. Like `fitOf`, it looks one level down. */
function echoOthers(options: ZodType[], chosen: ZodType, place: Place, walk: Walk): void {
  const trial = newWalk(walk.whole, walk.notes);
  const secrets: string[] = [];
  for (const option of options) {
    const shape = shapeOf(option);
    for (const [key, field] of shape.kind === "object" ? Object.entries(shape.fields) : []) {
      const at = inside(place, key, descend(place.branch, key));
      if (isSecret(shapeOf(field), at.name)) secrets.push(at.name);
      else if (option === chosen || !at.branch?.values.length || at.branch.children.size > 0) continue;
      else decode(field, at, trial);
    }
  }
  for (const [name, texts] of trial.texts) if (!walk.texts.has(name)) walk.texts.set(name, texts);
  for (const name of secrets) walk.texts.delete(name);
}

/** How well the input suits one option of a union. It looks one level down, so the cost stays linear. */
function fitOf(option: ZodType, place: Place, walk: Walk): number {
  const shape = shapeOf(option);
  const { branch, given } = place;
  if (shape.kind === "union") return Math.max(...shape.options.map((inner) => fitOf(inner, place, walk)));
  const nested = given === undefined ? (branch?.children.size ?? 0) > 0 : typeof given === "object";
  if (shape.kind === "array" || shape.kind === "tuple") {
    return Array.isArray(given) || (branch?.values.length ?? 0) > 1 || branch?.children.has("0") ? 1 : -1;
  }
  if (shape.kind === "record") return nested && !Array.isArray(given) ? 0.5 : -2;
  if (shape.kind !== "object") {
    if (nested) return -2;
    const trial = newWalk(walk.whole, walk.notes);
    const value = readLeaf(shape, place, trial);
    if (given === undefined) return trial.problems.size > 0 ? -1 : 0;
    return typeof value === shape.kind || value instanceof Date ? 0 : -1;
  }
  if (Array.isArray(given) || (!nested && (given !== undefined || branch?.values.length))) return -2;
  let score = 0;
  for (const [key, field] of Object.entries(shape.fields)) {
    const sent = (isRecord(given) ? own(given, key) : undefined) ?? descend(branch, key)?.values.at(-1);
    const inner = shapeOf(field);
    const matches = (value: unknown): boolean =>
      typeof value === "boolean"
        ? value === readBoolean(`${sent ?? false}`)
        : `${value}` === sent || value === sent;
    if (inner.kind === "choice" && typeof sent !== "object" && (sent !== undefined || !inner.optional)) {
      score += inner.values.some(matches) ? MAX_INDEX : 0;
    }
    if (sent !== undefined || descend(branch, key)) score += 1;
  }
  return score;
}

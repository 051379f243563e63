import type { ZodType } from "zod";
import type { Operation } from "../changes/change.ts";
import type { Source, SourceTable } from "../changes/source.ts";
import { badStatic, noSource, notShareable, propNamedTwice, unknownStatic } from "../errors.ts";
import type { Values } from "../protocol.ts";
import { type HandlerSpec, isAction, isSchema, specOf } from "./action.ts";
import { isAsset } from "./assets.ts";
import { type ClientMode, modeOf } from "./client-state.ts";
import { type Broadcast, KNOWN_STATICS, type PlainStatics, type Statics } from "./statics.ts";
import type { Component } from "./types.ts";

export interface RowProp {
  readonly prop: string;
  readonly table: SourceTable;
  readonly only?: readonly Operation[];
}

export interface ClientField {
  readonly key: string;
  readonly schema: ZodType;
  readonly mode?: ClientMode;
}

/** A live component's statics, checked, in the form that the renderer uses. */
export interface Definition {
  readonly name: string;
  readonly component: Component;
  readonly statics: Statics<Values>;
  readonly rows: readonly RowProp[];
  readonly actions: ReadonlyMap<string, HandlerSpec>;
  readonly actionNames: ReadonlyMap<HandlerSpec["action"], string>;
  readonly clientState: readonly ClientField[];
  readonly broadcasts: readonly Broadcast<Values>[];
}

const OPERATIONS: readonly unknown[] = ["insert", "update", "delete"];

export function define(name: string, component: Component, source: Source | undefined): Definition {
  const statics = component as Statics<Values>;
  checkNames(name, component);
  checkKinds(name, statics);
  checkPlainStatics(name, statics);
  // A table is an object too, and its columns would be taken for props.
  if (statics.subscribesTo && "getSQL" in statics.subscribesTo)
    throw badStatic(name, "subscribesTo", "an object that names each table's prop, such as { task: tasks }");
  const actions = new Map(
    Object.entries(statics.actions ?? {}).map(([key, value]) => [
      key,
      ownAction(name, component, `actions.${key}`, value),
    ]),
  );
  const definition: Definition = {
    name,
    component,
    statics,
    rows: Object.entries(statics.subscribesTo ?? {}).map(([prop, to]) => rowProp(name, prop, to, source)),
    actions,
    actionNames: new Map([...actions].map(([key, spec]) => [spec.action, key])),
    clientState: Object.entries(statics.clientState ?? {}).map(([key, schema]) => {
      if (!isSchema(schema)) throw badStatic(name, `clientState.${key}`, "a Zod schema");
      return { key, schema, mode: modeOf(schema) };
    }),
    broadcasts: [statics.broadcasts ?? []].flat().map((entry) => checkBroadcast(name, component, entry)),
  };
  checkDistinct(definition);
  if (statics.shared) checkShareable(definition);
  return definition;
}

export function checkPlainStatics(name: string, { propsSchema, css, script }: PlainStatics): void {
  if (propsSchema !== undefined && !isSchema(propsSchema))
    throw badStatic(name, "propsSchema", "a Zod schema");
  if (css !== undefined && !isAsset(css, "css")) throw badStatic(name, "css", "made with css`…` or css(url)");
  if (script !== undefined && !isAsset(script, "js"))
    throw badStatic(name, "script", "made with script(url)");
}

function checkNames(name: string, component: Component): void {
  for (const key of Object.keys(component)) {
    if (KNOWN_STATICS.includes(key)) continue;
    const nearest = KNOWN_STATICS.reduce((best, known) =>
      likeness(key, known) > likeness(key, best) ? known : best,
    );
    throw unknownStatic(name, key, nearest);
  }
}

/** The share of neighbouring letter pairs that two names have in common. */
function likeness(a: string, b: string): number {
  const pairs = [...a.toLowerCase().matchAll(/(?=(..))/g)].map((match) => match[1] as string);
  return pairs.filter((pair) => b.toLowerCase().includes(pair)).length / (a.length + b.length);
}

const KINDS = {
  "an object": ["subscribesTo", "actions", "clientState", "state"],
  "a function": ["authorize", "onConnect", "onDisconnect"],
  "a boolean": ["persist", "shared"],
} as const;

function checkKinds(name: string, statics: Statics<Values>): void {
  for (const [kind, keys] of Object.entries(KINDS)) {
    // An `authorize` that is present but undefined, as after a circular import, must not mean "public".
    for (const key of keys.filter((candidate) => candidate in statics)) {
      const value = statics[key];
      if (value === null || Array.isArray(value) || !kind.endsWith(typeof value))
        throw badStatic(name, key, kind);
    }
  }
}

function ownAction(name: string, component: Component, where: string, value: unknown): HandlerSpec {
  const spec = isAction(value) ? specOf(value) : undefined;
  if (!spec?.action || spec.owner !== component) throw badStatic(name, where, `made with action(${name}, …)`);
  return spec;
}

function rowProp(name: string, prop: string, to: object, source: Source | undefined): RowProp {
  if (!source) throw noSource(`${name}.subscribesTo`);
  const where = `subscribesTo.${prop}`;
  const expected = 'a Drizzle table, or { table, only } with a list of "insert", "update" and "delete"';
  if (typeof to !== "object" || to === null) throw badStatic(name, where, expected);
  // A table is a class's instance, and may well have a column named "table".
  const options = Object.getPrototypeOf(to) === Object.prototype ? to : { table: to };
  const { table, only, ...rest } = options as { table?: object; only?: Operation[] };
  const goodOnly =
    only === undefined || (Array.isArray(only) && only.every((item) => OPERATIONS.includes(item)));
  if (!table || !goodOnly || Object.keys(rest).length) throw badStatic(name, where, expected);
  return { prop, table: source.table(table, `${name}.${where}`), only };
}

function checkBroadcast(name: string, component: Component, entry: Broadcast<Values>): Broadcast<Values> {
  if (!entry?.stream || Object.keys(entry).some((key) => key !== "stream" && key !== "receive")) {
    throw badStatic(name, "broadcasts", "{ stream, receive? } or a list of those");
  }
  if (entry.receive !== undefined) ownAction(name, component, "broadcasts.receive", entry.receive);
  return entry;
}

function checkDistinct({ name, rows, clientState, statics }: Definition): void {
  const props = [
    ...rows.map((row) => row.prop),
    ...clientState.map((field) => field.key),
    ...Object.keys(statics.state ?? {}),
  ];
  const repeated = props.find((prop, index) => props.indexOf(prop) !== index);
  if (repeated !== undefined) throw propNamedTwice(name, repeated);
}

function checkShareable({ name, statics, broadcasts, clientState }: Definition): void {
  if (statics.state) throw notShareable(name, "state");
  if (broadcasts.some((entry) => entry.receive)) throw notShareable(name, "receive");
  const field = clientState.find(({ mode }) => mode !== "local");
  if (field) throw notShareable(name, `client state that is not local() ("${field.key}")`);
}

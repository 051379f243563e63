import type { ZodType } from "zod";
import type { ClientField, Definition } from "../component/definition.ts";
import { badClientState } from "../errors.ts";
import type { Values } from "../protocol.ts";
import type { Instance } from "./instance.ts";
import type { Pass } from "./pass.ts";

const INVALID = Symbol("invalid");

function attempt(schema: ZodType, value: unknown): unknown {
  try {
    const result = schema.safeParse(value);
    return result.success ? result.data : INVALID;
  } catch {
    // A refinement that trips over odd input has refused it.
    return INVALID;
  }
}

function fromTexts(pass: Pass, schema: ZodType, texts: readonly string[]): unknown {
  try {
    const decoded = attempt(schema, pass.renderer.decodeValue(schema, texts));
    if (decoded !== INVALID || texts.length !== 1) return decoded;
    // The client writes objects to the URL as JSON, and an empty list as one empty value.
    return attempt(schema, JSON.parse(texts[0] || "[]"));
  } catch {
    return INVALID;
  }
}

const samples = new WeakMap<ClientField, unknown>();

/**
 * A value of the type that a bound control's text must become, or undefined for text. The state itself
 * may not tell, being null or an empty list, so the schema is asked what it makes of "1".
 */
export function exampleOf(pass: Pass, field: ClientField, state: unknown): unknown {
  if (!samples.has(field)) samples.set(field, pass.renderer.decodeValue(field.schema, ["1"]));
  const known = [samples.get(field), state];
  const item = known.flat().find((value) => typeof value === "number" || typeof value === "boolean");
  const example = typeof item === "number" ? 0 : item === undefined ? undefined : false;
  return known.some(Array.isArray) ? [example] : example;
}

function fromBrowser(pass: Pass, schema: ZodType, value: unknown): unknown {
  const exact = attempt(schema, value);
  if (exact !== INVALID) return exact;
  if (value === null) return attempt(schema, undefined);
  const texts = [value].flat();
  return texts.every((text) => typeof text === "string") ? fromTexts(pass, schema, texts) : INVALID;
}

/** Defaults that are primitives, which can be handed to every instance. */
const defaults = new WeakMap<ClientField, unknown>();

function defaultOf(field: ClientField): unknown {
  const known = defaults.get(field);
  if (known !== undefined) return known;
  const value = attempt(field.schema, undefined);
  // A default may be a function of the time, so only booleans and empty values are sure to repeat.
  if (typeof value === "boolean" || value === "" || value === null) defaults.set(field, value);
  return value;
}

/** The value that a key has before the browser or the URL says anything. */
function firstValue(definition: Definition, field: ClientField, props: Values): unknown {
  const passed = props[field.key] === undefined ? INVALID : attempt(field.schema, props[field.key]);
  const value = passed === INVALID ? defaultOf(field) : passed;
  if (value === INVALID || !isJson(value)) throw badClientState(definition.name, field.key);
  return value;
}

export function isJson(value: unknown): boolean {
  if (typeof value !== "object" || value === null) return typeof value !== "bigint";
  const plain = Array.isArray(value) || Object.getPrototypeOf(value) === Object.prototype;
  return plain && Object.values(value).every(isJson);
}

/** A schema can turn text into what JSON refuses, such as a bigint. A date passes, and is read back from its text. */
function canBeSent(value: unknown): boolean {
  try {
    JSON.stringify(value);
    return true;
  } catch {
    return false;
  }
}

/** Client state from the browser if it has any, else from the URL, the parent or the default. */
export function checkedClientState(
  pass: Pass,
  definition: Definition,
  sent: Values | undefined,
  props: Values,
): Values {
  const state: Values = {};
  for (const field of definition.clientState) {
    const { key, schema } = field;
    let value: unknown = INVALID;
    if (sent) {
      value = fromBrowser(pass, schema, Object.hasOwn(sent, key) ? sent[key] : undefined);
      if (value === INVALID) value = defaultOf(field);
    } else if (field.mode === "url") {
      const texts = new URLSearchParams(pass.audience.search).getAll(key);
      if (texts.length) value = fromTexts(pass, schema, texts);
    }
    if (value !== INVALID && !canBeSent(value)) {
      pass.renderer.warn(badClientState(definition.name, key).message);
      value = INVALID;
    }
    state[key] = value === INVALID ? firstValue(definition, field, props) : value;
  }
  return state;
}

/** What the browser is told of an instance's client state, and of what its absence from the URL means. */
export function shownClientState(instance: Instance): { client?: Values; url?: Values } {
  const { pass, id, definition, admitted, client, passed = {} } = instance;
  // A first value is a prop, and so no more for a viewer who is refused than the HTML is.
  const isSecret = ({ key }: ClientField): boolean => !admitted && passed[key] !== undefined;
  const shown = definition.clientState.some(isSecret) ? pass.known.get(id)?.client : client;
  let url: Values | undefined;
  for (const field of shown ? definition.clientState : []) {
    if (field.mode !== "url") continue;
    url = { ...url, [field.key]: isSecret(field) ? null : (firstValue(definition, field, passed) ?? null) };
  }
  return { client: shown, url };
}

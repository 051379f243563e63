import type { Context } from "hono";
import type { input, output, ZodType } from "zod";
import { actionCalled, badArgument } from "../errors.ts";
import type { ActionEvent, HandlerOptions, Values } from "../protocol.ts";
import type { ClientStateOf, Component, ResolvedProps, StateOf } from "./types.ts";

/** Some of these values. `Partial` alone would accept any key when there are none. */
export type Some<T> = [keyof T] extends [never] ? Record<string, never> : Partial<T>;

/** What goes in an event prop: an action, `toggle` or `assign`. Modifiers return a new handler. */
export interface Handler {
  (event: Event): void;
  /** Waits until the events have paused for this long. */
  debounce(ms: number): this;
  /** Runs at most this often: for the first event, and then for the latest. */
  throttle(ms: number): this;
  /** Runs only for these keys, such as `"Enter"` or `"Ctrl+Enter"`. */
  key(...keys: [string, ...string[]]): this;
  /** Asks the user first. */
  confirm(text: string): this;
}

/**
 * Something that a browser may ask the server to do. As a prop's type, name the params that the child gives.
 *
 * @example function Picker({ onPick }: { onPick: Action<{ id: number }> }) { … }
 */
export interface Action<Params = unknown, ClientState = Values> extends Handler {
  /** Adds params. The browser can alter them, so the schema checks them like any input. */
  with(params: Partial<Params>): this;
  /** Disables the element, and shows `text` in it, until the reply. */
  disableWith(text?: string): this;
  /** Shows this client state until the reply. */
  optimistic(clientState: Some<ClientState>): this;
}

/** What an action's function is given. */
export interface ActionContext<C, Params> {
  /** As a render would get them now: rows from the database, and the newest state. */
  props: ResolvedProps<C>;
  /** User input that passed the schema. */
  params: Params;
  /** Unchecked input. */
  event: ActionEvent;
  /** Hono's context for the action's own request. */
  c: Context;
  /** Merges into `state` and `clientState`. `undefined` puts a key back to its default. */
  set(values: Some<StateOf<C>>): void;
  /** Queues an action that a parent passed as a prop. It runs after this reply, in the parent's order. */
  call<P>(action: Action<P, never>, params?: NoInfer<Partial<P>>): void;
  /** Navigates to a path on this site, or to any http or https `URL` object. */
  redirect(url: string | URL): void;
  /** Fires a bubbling DOM event on the instance's root, after the patch. */
  emit(name: string, detail?: unknown): void;
}

export type Run = (context: ActionContext<Component, Values>) => unknown;

export interface HandlerSpec {
  readonly owner: Component;
  /** Identifies the action through its modified copies. Absent for `toggle` and `assign`. */
  readonly action?: { readonly run: Run };
  readonly schema?: ZodType;
  readonly options: HandlerOptions;
  /** The instance that it runs on, once it has been passed as a prop. */
  readonly target?: string;
  /** `options` as they go in the page, kept because every row of a list uses the same. */
  encoded?: string;
}

const SPEC = Symbol("handler");

type Internal = Action & { [SPEC]: HandlerSpec };

export function isAction(value: unknown): value is Action {
  return typeof value === "function" && SPEC in value;
}

export function specOf(handler: Handler): HandlerSpec {
  return (handler as Internal)[SPEC];
}

function modified(handler: Handler, options: HandlerOptions): Action {
  const spec = specOf(handler);
  return createHandler({ ...spec, options: { ...spec.options, ...options }, encoded: undefined });
}

export function milliseconds(call: string, ms: number): number {
  // Browsers run a longer timer at once.
  if (typeof ms !== "number" || !(ms >= 0 && ms < 2 ** 31))
    throw badArgument(call, "a number of milliseconds");
  return ms;
}

const KEY_NAME = /^((ctrl|alt|shift|meta)\+)*(\w+|.)$/iu;

const modifiers: ThisType<Action> & Record<string, (...args: never[]) => Action> = {
  with(params: Values) {
    if (typeof params !== "object" || !params || Array.isArray(params))
      throw badArgument(".with()", "an object of params");
    return modified(this, { with: { ...specOf(this).options.with, ...asJson(params) } });
  },
  debounce(ms: number) {
    return modified(this, { debounce: milliseconds(".debounce()", ms) });
  },
  throttle(ms: number) {
    return modified(this, { throttle: milliseconds(".throttle()", ms) });
  },
  key(...keys: string[]) {
    if (!keys.length || !keys.every((key) => typeof key === "string" && KEY_NAME.test(key)))
      throw badArgument(
        ".key()",
        'keys such as "Enter" or "Ctrl+k", with only Ctrl, Alt, Shift or Meta before a "+"',
      );
    return modified(this, { keys: [...(specOf(this).options.keys ?? []), ...keys] });
  },
  confirm(text: string) {
    // An absent question would otherwise mean that nobody is asked.
    if (typeof text !== "string") throw badArgument(".confirm()", "the text of a question");
    return modified(this, { confirm: text });
  },
  disableWith(text?: string) {
    return modified(this, { disableWith: text ?? true });
  },
  optimistic(clientState: Values) {
    return modified(this, { optimistic: { ...specOf(this).options.optimistic, ...withNulls(clientState) } });
  },
};

/** JSON drops `undefined`, so a value is cleared with `null`. */
export function withNulls(values: object): Values {
  return Object.fromEntries(Object.entries(values).map(([key, value]) => [key, value ?? null]));
}

/** Dates and bigints become text, which the action's schema turns back. */
function asJson(params: Values): Values {
  return JSON.parse(
    JSON.stringify(params, (_, value) => (typeof value === "bigint" ? String(value) : value)),
  );
}

export function createHandler(spec: HandlerSpec): Action {
  const handler = (): never => {
    throw actionCalled();
  };
  return Object.assign(handler, modifiers, { [SPEC]: spec }) as unknown as Action;
}

/** The action, but sending its form with `intent`, which the form decoder acts on in place of running it. */
export function withIntent<A extends Handler>(handler: A, intent: unknown): A {
  return modified(handler, { intent }) as unknown as A;
}

/**
 * Declares something that a browser may do to an instance of `owner`. List it in `owner.actions`.
 *
 * @example
 * Counter.actions = {
 *   add: action(Counter, z.object({ by: z.number() }), ({ props, params, set }) =>
 *     set({ count: props.count + params.by })),
 * };
 */
export function action<C extends Component>(
  owner: C,
  run: (context: ActionContext<C, Record<never, never>>) => unknown,
): Action<Record<string, never>, ClientStateOf<C>>;
export function action<C extends Component, Schema extends ZodType>(
  owner: C,
  schema: Schema,
  run: (context: ActionContext<C, output<Schema>>) => unknown,
): Action<input<Schema>, ClientStateOf<C>>;
export function action(owner: Component, second: unknown, third?: unknown): unknown {
  const [schema, run] = third === undefined ? [undefined, second] : [second, third];
  if (
    typeof owner !== "function" ||
    typeof run !== "function" ||
    (schema !== undefined && !isSchema(schema))
  ) {
    throw badArgument("action()", "its component, then a Zod schema if it has params, then a function");
  }
  return createHandler({ owner, action: { run: run as Run }, schema, options: {} });
}

export function isSchema(value: unknown): value is ZodType {
  return typeof (value as ZodType | undefined)?.safeParse === "function";
}

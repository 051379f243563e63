/** Any function component. */
export type Component = (props: never) => unknown;

/**
 * Augment this to give `viewer()` the app's own type.
 *
 * @example declare module "hono-live" { interface Register { viewer: User } }
 */
// biome-ignore lint/suspicious/noEmptyInterface: apps add to it
export interface Register {}

export type ViewerId = string | number | bigint;

export const isViewerId = (id: unknown): id is ViewerId => ["string", "number", "bigint"].includes(typeof id);

export type Viewer = Register extends { viewer: infer V } ? V : { id: ViewerId };

export type PropsOf<C> = C extends (props: infer P) => unknown
  ? unknown extends P
    ? Record<never, never>
    : P
  : never;

type Declared<C, Static extends string> = Static extends keyof C ? C[Static] : Record<never, never>;

/** The prop's own type where there is one, since a default of `null` or `[]` says little. */
type StateValue<C, Key, Default> = Key extends keyof PropsOf<C>
  ? Exclude<PropsOf<C>[Key], undefined extends Default ? never : undefined>
  : Default;

export type ClientStateOf<C> = {
  [Key in keyof Declared<C, "clientState">]: Declared<C, "clientState">[Key] extends {
    _zod: { output: infer Value };
  }
    ? Value
    : never;
};

export type StateOf<C> = {
  [Key in keyof Declared<C, "state">]: StateValue<C, Key, Declared<C, "state">[Key]>;
} & ClientStateOf<C>;

/** A component's props as its statics see them: state is always there. */
export type ResolvedProps<C> = Omit<PropsOf<C>, keyof StateOf<C>> & StateOf<C>;

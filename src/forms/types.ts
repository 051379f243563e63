import type { ComponentChildren, JSX } from "preact";
import type { Choices } from "./choices.ts";
import type { FieldName, ItemOf, ListName } from "./names.ts";

type Flat<T> = { [Key in keyof T]: T[Key] };
type Html<Tag extends keyof JSX.IntrinsicElements, Own = unknown> = Own &
  Flat<Omit<JSX.IntrinsicElements[Tag], keyof Own | "ref" | "role">>;

export type Component<Props> = (props: Props) => ComponentChildren;

export const INPUT_TYPES = [
  "text",
  "email",
  "password",
  "search",
  "tel",
  "url",
  "number",
  "range",
  "color",
  "hidden",
  "date",
  "time",
  "datetime-local",
  "month",
  "week",
] as const;

export type InputType = (typeof INPUT_TYPES)[number];

type Control =
  InputType | "textarea" | "checkbox" | "file" | "select" | "radios" | "checkboxes" | "dateSelect";

/** The schema's rules, as HTML attributes. */
export interface Constraints {
  required?: boolean;
  minlength?: number;
  maxlength?: number;
  pattern?: string;
  min?: number | string;
  max?: number | string;
  step?: number | "any";
  accept?: string;
  multiple?: boolean;
}

/** All that a control of your own needs to know about its field. */
export interface FieldInfo {
  /** The control's id, which its label points to. */
  id: string;
  /** Its full name, such as `items.0.text`. */
  name: string;
  /** The text to show: what was typed, or the initial value in the form's locale and zone. */
  value: string;
  /** The same for a field with several values. */
  values: string[];
  /** The initial value as it was given. It is `undefined` while typed text is shown instead. */
  data: unknown;
  /** Its messages. Reading them tells the form that you show them. */
  errors: string[];
  /** The text of its label. */
  label: string;
  /** Whether the schema refuses it when it is empty. */
  required: boolean;
  /** The schema's rules, as HTML attributes. */
  constraints: Constraints;
  /** To spread on the control. */
  attributes: { id: string; name: string; "aria-invalid"?: "true"; "aria-describedby"?: string };
}

interface Named {
  name: string;
}

interface DateOptions {
  /** Which selects to show. The default follows the schema. */
  show?: "date" | "time" | "datetime";
  /** The first and last year offered. */
  years?: readonly [first: number, last: number];
  minuteStep?: number;
}

export interface PartProps {
  Form: Html<"form", { validate?: "blur" | "input" }>;
  Submit: Html<"button", { name?: string }>;
  Errors: Html<"div", { title?: ComponentChildren }>;
  Field: Html<
    "input",
    Named &
      DateOptions & {
        as?: string | Component<never>;
        type?: InputType;
        label?: ComponentChildren;
        hint?: ComponentChildren;
        choices?: Choices;
        blank?: string;
        rows?: number;
      }
  >;
  Label: Html<"label", Named & { as?: "label" | "legend" }>;
  Hint: Html<"p", Named>;
  Error: Html<"p", Named>;
  Input: Html<"input", Named & { type?: InputType }>;
  Textarea: Html<"textarea", Named>;
  Checkbox: Html<"input", Named & { type?: never }>;
  File: Html<"input", Named & { type?: never }>;
  DateSelect: Html<"div", Named & DateOptions & { disabled?: boolean }>;
  Select: Html<"select", Named & { choices?: Choices; blank?: string }>;
  Radios: Html<"div", Named & { choices?: Choices; disabled?: boolean }>;
  Checkboxes: Html<"div", Named & { choices?: Choices; disabled?: boolean }>;
  Each: Html<
    "fieldset",
    Named & EachOptions & { children: (row: Row<unknown, string>) => ComponentChildren }
  >;
}

interface EachOptions {
  label?: ComponentChildren;
  hint?: ComponentChildren;
  /** The button's text, or `false` for no button. */
  add?: ComponentChildren;
  remove?: ComponentChildren;
}

/**
 * The props of a part that you replace, or with no argument of a control that you add.
 *
 * ```tsx
 * const Stars = ({ f, name }: FormPartProps) => <input type="range" {...f.field(name).attributes} />;
 * ```
 */
export type FormPartProps<Part extends keyof PartProps | undefined = undefined> = {
  f: Form;
} & (Part extends keyof PartProps ? PartProps[Part] : Named);

type WithName<Props, T> = {
  [Key in keyof Props as Exclude<Key, "f">]: Key extends "name" ? FieldName<T> : Props[Key];
};

type PropsOf<C> = C extends (props: infer Props) => unknown ? Props : never;

type AddedControl<Added> = Exclude<keyof Added, keyof PartProps>;

/** `as="Money"` takes the props of the control that it names. */
type FieldProps<T, Added> = WithName<Omit<PartProps["Field"], "as">, T> &
  (
    | { as?: unknown extends T ? string | Component<never> : Control | Component<never> }
    | {
        [Key in AddedControl<Added>]: { as: Key } & Omit<PropsOf<Added[Key]>, "f" | "name">;
      }[AddedControl<Added>]
  );

type OwnProps<Added, Key> = Key extends keyof Added ? Omit<PropsOf<Added[Key]>, "f" | "name"> : unknown;

type Fields<T, Added> = {
  [Key in Exclude<keyof PartProps, "Form" | "Errors" | "Field" | "Each">]: Component<
    WithName<PartProps[Key], T> & OwnProps<Added, Key>
  >;
} & { [Key in AddedControl<Added>]: Component<WithName<PropsOf<Added[Key]>, T>> } & {
  Field: Component<FieldProps<T, Added> & Omit<OwnProps<Added, "Field"> & object, keyof PartProps["Field"]>>;
  Each: <Name extends ListName<T>>(
    props: Html<
      "fieldset",
      EachOptions & {
        name: Name;
        children: (row: Row<ItemOf<T, Name>, Name & string, Added>) => ComponentChildren;
      }
    >,
  ) => ComponentChildren;
  /** One field, for a control of your own. */
  field(name: FieldName<T>): FieldInfo;
};

/** One row of `f.Each`: the form's parts again, with names that start inside the row. */
export type Row<T, List extends string, Added = unknown> = Fields<T, Added> & {
  /** The row's full name, such as `items.0`. */
  name: `${List}.${number}`;
  /** Its position, from 0. */
  index: number;
  /** The remove button, to place yourself together with `remove={false}`. */
  Remove: Component<Html<"button">>;
};

/** What `form()` returns. `T` is the schema's input. */
export type Form<T = unknown, Added = unknown> = Fields<T, Added> & {
  Form: Component<PartProps["Form"] & OwnProps<Added, "Form">>;
  Errors: Component<PartProps["Errors"] & OwnProps<Added, "Errors">>;
  /** How this form writes and reads numbers. */
  locale: string | undefined;
  /** The zone in which it shows and reads times. */
  timeZone: string | undefined;
};

/** Returns the wording for a key, or nothing to keep `english`. Either may hold `{placeholders}` from `values`. */
export type Translate = (
  key: string,
  english: string,
  values: Record<string, string | number>,
) => string | undefined;

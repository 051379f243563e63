import type { input, ZodType } from "zod";
import { type Action, createHandler, isAction, specOf, withIntent } from "../component/action.ts";
import { noSchema, noUrl, unknownFormat } from "../errors/forms.ts";
import { isFormat } from "../http/decode/notes.ts";
import type { FormState } from "../http/decode/state.ts";
import { formStateOf } from "../render/form-context.ts";
import { uid } from "../render/uid.ts";
import { bindForm } from "./bind.ts";
import { Model, type Source } from "./model.ts";
import type { Initial } from "./names.ts";
import { type Errors, listErrors } from "./parse-form.ts";
import { parts } from "./parts/index.ts";
import type { Component, Form, FormPartProps, PartProps, Translate } from "./types.ts";

/** A function is called on each render, so it can ask `viewer()`. */
type Setting = string | (() => string | undefined);

type Replacements = { [Part in keyof PartProps]?: Component<FormPartProps<Part>> };

interface Settings<Added> {
  /** Parts to replace, by their names, and controls to add. */
  components?: Added & Replacements;
  /** Words labels, hints, errors and buttons in another language. */
  translate?: Translate;
  /** How numbers are written and read, such as `"de-DE"`. */
  locale?: Setting;
  /** The zone in which times are shown and read, such as `"Europe/Berlin"`. */
  timeZone?: Setting;
}

interface Options<T> {
  /** What the fields start with. */
  values?: Initial<T> | null;
  /** The form's id, and the start of its controls'. The default is unique on the page. */
  id?: string;
  /** In place of `createForm`'s, for this form. */
  locale?: string;
  /** In place of `createForm`'s, for this form. */
  timeZone?: string;
}

interface RouteOptions<T> extends Omit<Options<T>, "values"> {
  /** Where the form posts. */
  url: string;
  /** Initial values, or those from `parseForm`. */
  values?: Initial<T> | Readonly<Record<string, readonly string[]>> | null;
  /** Messages by field name, such as those from `parseForm`. */
  errors?: Errors;
}

/** The type of `form`, and what `createForm` returns. `Added` is its `components`. */
export interface FormBuilder<Added = unknown> {
  /** A live form, which submits to an action that has a schema. */
  <T>(action: Action<T, never>, options?: Options<NoInfer<T>>): Form<T, Added>;
  /** A plain form, which posts to a route of the app. */
  <Schema extends ZodType>(schema: Schema, options: RouteOptions<input<Schema>>): Form<input<Schema>, Added>;
}

type Origin = Pick<Source, "schema" | "state" | "posted" | "url" | "live">;

function fromAction(action: Action, id: string): Origin {
  const { schema } = specOf(action);
  if (!schema) throw noSchema();
  const state = (formStateOf(action, id) as FormState | undefined) ?? { errors: [] };
  // A check is no submit: it neither asks first, nor disables the form, nor shows an optimistic state.
  const { owner, target, options } = specOf(action);
  const quiet = createHandler({
    owner,
    target,
    schema,
    action: specOf(action).action,
    options: { with: options.with },
  });
  const send: NonNullable<Source["live"]>["send"] = (intent, debounce) =>
    debounce === undefined ? withIntent(quiet, intent) : withIntent(quiet, intent).debounce(debounce);
  return { schema, state, posted: state.posted === true, live: { submit: action, send } };
}

function fromSchema(schema: ZodType, { url, errors }: Partial<RouteOptions<unknown>>): Origin {
  if (url === undefined) throw noUrl();
  return { schema, url, state: { errors: listErrors(errors), submitted: true }, posted: true };
}

const settle = (setting: Setting | undefined): string | undefined =>
  typeof setting === "function" ? setting() : setting;

// Checking takes an Intl formatter, which costs more than rendering a small form.
const validFormats = new Set<string>();

function checkFormat({ locale, timeZone }: Source["format"]): void {
  const key = `${locale} ${timeZone}`;
  if (validFormats.has(key)) return;
  if (!isFormat({ locale, timeZone })) throw unknownFormat(locale, timeZone);
  if (validFormats.size >= 1000) validFormats.clear();
  validFormats.add(key);
}

/**
 * An app's own `form`, with its look, wording, locale and zone.
 *
 * ```tsx
 * export const form = createForm({ components: { Money }, locale: "de-DE", timeZone: "Europe/Berlin" });
 * ```
 */
export function createForm<Added = unknown>(settings: Settings<Added> = {}): FormBuilder<Added> {
  const components = { ...parts, ...settings.components };
  const build = (target: unknown, options: Partial<RouteOptions<unknown>> = {}): Form => {
    const format = {
      locale: options.locale ?? settle(settings.locale),
      timeZone: options.timeZone ?? settle(settings.timeZone),
    };
    checkFormat(format);
    const id = options.id ?? uid();
    const origin = isAction(target) ? fromAction(target, id) : fromSchema(target as ZodType, options);
    const { translate } = settings;
    return bindForm(new Model({ ...origin, id, format, translate, values: options.values }), components);
  };
  return build as FormBuilder<Added>;
}

/**
 * The parts of a form for an action, or for a schema and a URL. Call it while rendering.
 *
 * ```tsx
 * const f = form(Editor.actions.save, { values: person });
 * return <f.Form><f.Field name="firstName" /><f.Submit>Save</f.Submit></f.Form>;
 * ```
 */
export const form: FormBuilder = createForm();

import { isTick } from "../http/decode/scalars.ts";
import { formatOf, isSecret, type Shape } from "../http/decode/shape.ts";
import { constraintsOf, isRequired } from "./constraints.ts";
import type { Model } from "./model.ts";
import { itemOf } from "./schema.ts";
import type { FieldInfo, InputType } from "./types.ts";
import { writeValue } from "./values.ts";

const TYPES: Record<string, InputType> = {
  email: "email",
  url: "url",
  e164: "tel",
  date: "date",
  time: "time",
  datetime: "datetime-local",
};

/** The type of `<input>` that suits the field. */
export function inputTypeOf(model: Model, name: string): InputType {
  const shape = model.shape(name);
  if (isSecret(shape, name)) return "password";
  if (shape.kind === "number" || shape.kind === "bigint") return "number";
  if (shape.kind === "date") return model.source.format.timeZone ? "datetime-local" : "date";
  return TYPES[formatOf(shape)?.format ?? ""] ?? "text";
}

/** The control that `f.Field` shows when it isn't told one; nothing when none can edit the field. */
export function controlOf(model: Model, name: string, hasChoices: boolean): string | undefined {
  const shape = model.shape(name);
  if (typeof shape.meta.as === "string") return shape.meta.as;
  const item = itemOf(shape);
  if (item.kind === "file") return "file";
  if (shape.kind === "array") return hasChoices || item.kind === "choice" ? "checkboxes" : undefined;
  if (hasChoices) return "select";
  if (isTick(shape)) return "checkbox";
  if (shape.kind === "choice") return "select";
  if (shape.kind === "object" || shape.kind === "record" || shape.kind === "tuple") return undefined;
  const type = inputTypeOf(model, name);
  const data = model.typed(name)?.[0] ?? model.data(name);
  // An input would drop the line ends.
  return type === "text" && typeof data === "string" && data.includes("\n") ? "textarea" : type;
}

export interface View extends Omit<FieldInfo, "errors"> {
  shape: Shape;
  attributes: FieldInfo["attributes"] & { autofocus?: boolean };
}

const takesText = (item: Shape): boolean =>
  item.kind === "string" ||
  (item.kind === "choice" && item.values.every((value) => typeof value === "string"));

/** A field as a control of this type shows it. Only `text` writes numbers in the form's locale. */
export function viewOf(model: Model, name: string, type: string): View {
  const shape = model.shape(name);
  const { locale, timeZone } = model.source.format;
  const format = { locale: type === "text" ? locale : undefined, timeZone };
  const secret = type === "password" || (isSecret(shape, name) && type !== "hidden");
  const typed = secret ? [] : model.typed(name);
  // A list of strings is the same whether it was given or typed.
  const isTextList = shape.kind === "array" && typed !== undefined && !secret && takesText(itemOf(shape));
  const data = isTextList ? typed : typed ? undefined : model.data(name);
  const items = Array.isArray(data) || data instanceof Set ? [...data] : data == null ? [] : [data];
  const values = typed ?? items.map((item) => writeValue(itemOf(shape), item, type, format));
  const id = model.id(name);
  const invalid = model.errors(name).length > 0;
  const described = [model.hinted.has(name) && model.id(name, "hint"), invalid && model.id(name, "error")];
  return {
    id,
    name,
    shape,
    value: values[0] ?? "",
    values,
    data,
    label: model.label(name),
    required: isRequired(shape),
    constraints: constraintsOf(shape, (date) => writeValue(shape, date, type, format)),
    attributes: {
      id,
      name,
      "aria-invalid": invalid ? "true" : undefined,
      "aria-describedby": described.filter(Boolean).join(" ") || undefined,
      ...(type !== "hidden" && model.takesFocus(name) && { autofocus: true }),
    },
  };
}

/** The field's messages. Whoever asks for them is taken to show them. */
export function showErrors(model: Model, name: string): string[] {
  const errors = model.errors(name);
  for (const error of errors) model.shown.add(error);
  return errors.map((error) => model.message(error));
}

export function fieldInfo(model: Model, name: string): FieldInfo {
  const type = inputTypeOf(model, name);
  const { shape: _, ...view } = viewOf(model, name, type === "number" ? "text" : type);
  return {
    ...view,
    get errors() {
      return showErrors(model, name);
    },
  };
}

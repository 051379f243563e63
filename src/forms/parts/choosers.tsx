import { type ComponentChildren, h } from "preact";
import { noChoices } from "../../errors/forms.ts";
import { isTick } from "../../http/decode/scalars.ts";
import { humanise } from "../../humanise.ts";
import { type Choices, flatten, type Option, type Options, optionsOf } from "../choices.ts";
import { type View, viewOf } from "../field.ts";
import { idPart, type Model, modelOf } from "../model.ts";
import { itemOf } from "../schema.ts";
import type { FormPartProps } from "../types.ts";
import { withoutIndexes } from "../words.ts";
import { merge } from "./inputs.tsx";
import { plainNote } from "./note.tsx";

/** Saving must not drop or swap a stored value only because it is no longer offered. */
function optionsFor(model: Model, view: View, choices: Choices | undefined): Options {
  if (!choices) return schemaOptions(model, view);
  const options = optionsOf(choices);
  const offered = new Set(flatten(options).map((option) => option.value));
  const missing = [...new Set(view.values)].filter((value) => value !== "" && !offered.has(value));
  if (missing.length === 0) return options;
  const { kind } = itemOf(view.shape);
  const unlisted =
    kind === "choice" || kind === "boolean"
      ? schemaOptions(model, view).filter(({ value }) => missing.includes(value))
      : missing.map((value) => ({ value, label: value }));
  return [...unlisted, ...options];
}

function schemaOptions(model: Model, { name, shape }: View): Option[] {
  const item = itemOf(shape);
  const values = item.kind === "choice" ? item.values : item.kind === "boolean" ? [true, false] : undefined;
  if (!values) throw noChoices(name);
  return values
    .filter((value) => value !== "")
    .map((value) => {
      const plain =
        typeof value === "boolean"
          ? model.say(value ? "form.yes" : "form.no", value ? "Yes" : "No")
          : humanise(String(value));
      return { value: String(value), label: model.say(`choice.${withoutIndexes(name)}.${value}`, plain) };
    });
}

export function Select({
  f,
  name,
  choices,
  blank,
  children,
  ...rest
}: FormPartProps<"Select">): ComponentChildren {
  const model = modelOf(f);
  const view = viewOf(model, name, "select");
  const { shape, values, required } = view;
  const multiple = shape.kind === "array";
  // Options that are written as children can't be seen here.
  const options = children ? optionsOf(choices ?? []) : optionsFor(model, view, choices);
  const offered = new Set(flatten(options).map((option) => option.value));
  const hasValue = offered.has(view.value);
  const clearable = shape.nullable || shape.emptyText || (!required && !shape.initial && !isTick(shape));
  const hasBlank = !multiple && !offered.has("") && (blank !== undefined || clearable || !hasValue);
  // A browser doesn't send a disabled option, even when it is the chosen one.
  const option = ({ value, label, disabled }: Option): ComponentChildren => (
    <option
      value={value}
      selected={values.includes(value)}
      disabled={disabled && !(value && values.includes(value))}
    >
      {label}
    </option>
  );
  const content = (
    <>
      {hasBlank && <option value="">{blank}</option>}
      {options.map((entry) =>
        "options" in entry ? (
          <optgroup label={entry.label}>{entry.options.map(option)}</optgroup>
        ) : (
          option(entry)
        ),
      )}
      {children}
    </>
  );
  const value = children ? view.value : undefined;
  return (
    <>
      {h("select", merge({ ...view.attributes, required, multiple, value }, rest), content)}
      {plainNote(model, view, itemOf(shape).kind)}
    </>
  );
}

function group(type: "radio" | "checkbox", props: FormPartProps<"Radios">): ComponentChildren {
  const { f, name, choices, disabled, ...rest } = props;
  const model = modelOf(f);
  const view = viewOf(model, name, type);
  const options = optionsFor(model, view, choices);
  const [first] = flatten(options);
  const option = (choice: Option): ComponentChildren => {
    const id = model.id(name, `is-${idPart(choice.value)}`);
    const checked = view.values.includes(choice.value);
    // A disabled control isn't sent, so a box that is locked on needs a stand-in.
    const locked = checked && choice.disabled && !disabled;
    const input = {
      type,
      ...view.attributes,
      id,
      autofocus: choice === first && view.attributes.autofocus,
      value: choice.value,
      checked,
      required: type === "radio" && view.required,
      disabled: disabled || (choice.disabled && !(locked && type === "radio")),
    };
    return (
      <label for={id} key={choice.value}>
        {h("input", input as object)} {choice.label}
        {locked && type === "checkbox" && <input type="hidden" name={name} value={choice.value} />}
      </label>
    );
  };
  return h(
    "div",
    merge({ id: view.id, "data-part": "choices" }, rest),
    // With nothing sent, a boolean would be read as an unticked box.
    type === "radio" && isTick(view.shape) && <input type="hidden" name={name} value="" />,
    options.map((entry) =>
      "options" in entry ? (
        <fieldset>
          <legend>{entry.label}</legend>
          {entry.options.map(option)}
        </fieldset>
      ) : (
        option(entry)
      ),
    ),
    plainNote(model, view, itemOf(view.shape).kind),
  );
}

export const Radios = (props: FormPartProps<"Radios">): ComponentChildren => group("radio", props);

export const Checkboxes = (props: FormPartProps<"Checkboxes">): ComponentChildren => group("checkbox", props);

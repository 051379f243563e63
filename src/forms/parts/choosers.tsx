import { type ComponentChildren, h } from "preact";
import { isTick } from "../../http/decode/scalars.ts";
import { type Choices, flatten, type Option, type Options, optionsOf } from "../choices.ts";
import { noChoices } from "../errors.ts";
import { type View, viewOf } from "../field.ts";
import { idPart, type Model, modelOf } from "../model.ts";
import { itemOf } from "../schema.ts";
import type { FormPartProps } from "../types.ts";
import { humanise, withoutIndexes } from "../words.ts";
import { merge } from "./inputs.tsx";
import { plainNote } from "./note.tsx";

function optionsFor(model: Model, { name, shape }: View, choices: Choices | undefined): Options {
  if (choices) return optionsOf(choices);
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
  const options = children && !choices ? [] : optionsFor(model, view, choices);
  const offered = new Set(flatten(options).map((option) => option.value));
  // Saving must not swap a stored value for another only because it is no longer offered.
  const stored = view.data === undefined || children || itemOf(shape).kind === "choice" ? [] : values;
  const unlisted = stored.filter((value) => value !== "" && !offered.has(value));
  const hasValue = offered.has(view.value) || unlisted.length > 0;
  const clearable = shape.nullable || shape.emptyText || (!required && !shape.initial && !isTick(shape));
  const hasBlank = !multiple && !offered.has("") && (blank !== undefined || clearable || !hasValue);
  const option = ({ value, label, disabled }: Option): ComponentChildren => (
    <option value={value} selected={values.includes(value)} disabled={disabled}>
      {label}
    </option>
  );
  const content = (
    <>
      {hasBlank && <option value="">{blank}</option>}
      {unlisted.map((value) => option({ value, label: value }))}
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
    const input = {
      type,
      ...view.attributes,
      id,
      autofocus: choice === first && view.attributes.autofocus,
      value: choice.value,
      checked: view.values.includes(choice.value),
      required: type === "radio" && view.required,
      disabled: disabled || choice.disabled,
    };
    return (
      <label for={id} key={choice.value}>
        {h("input", input as object)} {choice.label}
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

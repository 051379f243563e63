import { type ComponentChildren, h } from "preact";
import { readStamp } from "../../http/decode/dates.ts";
import { readBoolean } from "../../http/decode/scalars.ts";
import { formatOf, isSecret, isWhole } from "../../http/decode/shape.ts";
import { CANCEL_ATTRIBUTE, PROGRESS_ATTRIBUTE } from "../../protocol.ts";
import { inputTypeOf, viewOf } from "../field.ts";
import { modelOf } from "../model.ts";
import { itemOf } from "../schema.ts";
import type { Constraints, FormPartProps } from "../types.ts";
import { isInstant } from "../values.ts";
import { formatNote, hiddenNote, instantNotes, plainNote, wasOf } from "./note.tsx";

const TEXTUAL = ["text", "email", "password", "search", "tel", "url"];

/** A browser empties or resets a control whose value it can't hold. */
const HOLDS: Record<string, (text: string) => boolean> = {
  number: (text) => /^-?(\d+|\d*\.\d+)(e[+-]?\d+)?$/i.test(text),
  date: (text) => readStamp(text)?.date === text,
  time: (text) => readStamp(`2000-01-01T${text}`)?.time === text,
  "datetime-local": (text) => readStamp(text)?.time !== undefined && !readStamp(text)?.offset,
  month: (text) => /^\d{4}-(0[1-9]|1[0-2])$/.test(text),
  color: (text) => /^#[\da-f]{6}$/i.test(text),
  week: (text) => /^\d{4}-W\d\d$/.test(text),
};

function allowed(
  type: string,
  { required, minlength, maxlength, pattern, min, max, step }: Constraints,
): Constraints {
  if (type === "hidden" || type === "color") return {};
  if (TEXTUAL.includes(type)) return { required, minlength, maxlength, pattern };
  return { required: type === "range" ? undefined : required, min, max, step };
}

/** Props that the author gave, over ours. An `undefined` doesn't remove ours, and descriptions add up. */
export function merge(ours: object, theirs: object): Record<string, unknown> {
  const merged: Record<string, unknown> = { ...ours };
  for (const [key, value] of Object.entries(theirs)) {
    if (value === undefined) continue;
    const ourKey = key.toLowerCase() in merged ? key.toLowerCase() : key;
    merged[ourKey] = key === "aria-describedby" && merged[key] ? `${merged[key]} ${value}` : value;
  }
  return merged;
}

export function Input({ f, name, type: asked, ...rest }: FormPartProps<"Input">): ComponentChildren {
  const model = modelOf(f);
  const { kind, meta } = model.shape(name);
  const wanted =
    asked ?? (typeof meta.as === "string" && meta.as in HOLDS ? meta.as : inputTypeOf(model, name));
  const numeric = kind === "number" || kind === "bigint";
  // A number input follows the browser's locale, not the form's, and some drop a comma without a word.
  const localised = numeric && f.locale !== undefined && (wanted === "number" || TEXTUAL.includes(wanted));
  const view = viewOf(model, name, localised && wanted !== "password" ? "text" : wanted);
  const { shape, value, constraints } = view;
  const unheld = value !== "" && HOLDS[wanted]?.(value) === false;
  const type = unheld || (localised && wanted === "number") ? "text" : wanted;
  // Keypads for numbers may have no minus sign.
  const keypad =
    localised && Number(constraints.min) >= 0 ? (isWhole(shape) ? "numeric" : "decimal") : undefined;
  const ours = {
    type,
    ...view.attributes,
    ...allowed(type, constraints),
    inputmode: keypad,
    value: value || undefined,
  };
  if (type === "hidden" && kind === "array") {
    return [
      view.values.map((value) => h("input", merge({ type, name, value }, rest))),
      plainNote(model, view, itemOf(shape).kind),
    ];
  }
  const moment = isInstant(shape) || (formatOf(shape)?.format === "datetime" && wasOf(model, name));
  return (
    <>
      {h("input", merge(ours, rest))}
      {localised ? !model.inForm && formatNote(model) : plainNote(model, view, kind)}
      {moment && wanted !== "hidden" && instantNotes(model, view, wanted !== "date" && wanted !== "month")}
      {type === "password" && !isSecret(shape, name) && hiddenNote("secret", name)}
    </>
  );
}

export function Textarea({ f, name, ...rest }: FormPartProps<"Textarea">): ComponentChildren {
  const { attributes, constraints, value } = viewOf(modelOf(f), name, "text");
  const { required, minlength, maxlength } = constraints;
  return h("textarea", merge({ ...attributes, required, minlength, maxlength, children: value }, rest));
}

export function Checkbox({ f, name, ...rest }: FormPartProps<"Checkbox">): ComponentChildren {
  const { attributes, required, value, values } = viewOf(modelOf(f), name, "checkbox");
  const checked =
    rest.value === undefined ? readBoolean(value) === true : values.includes(String(rest.value));
  return h("input", merge({ type: "checkbox", ...attributes, value: "true", required, checked }, rest));
}

export function File({ f, name, ...rest }: FormPartProps<"File">): ComponentChildren {
  const model = modelOf(f);
  const { attributes, constraints, label } = viewOf(model, name, "file");
  const id = rest.id ?? attributes.id;
  // A new page can't have a file chosen, and an optional one would be left out with no word of it.
  const { posted, state } = model.source;
  const again = posted && state.errors.length > 0 && !attributes["aria-invalid"] && model.id(name, "again");
  const described = merge(attributes, { "aria-describedby": again || undefined });
  return (
    <>
      {h("input", merge({ type: "file", ...described, ...constraints }, rest))}
      {again && (
        <p id={again} data-part="hint">
          {model.say("form.chooseAgain", "If you had chosen a file, choose it again")}
        </p>
      )}
      {model.source.live && (
        <>
          <progress
            {...{ [PROGRESS_ATTRIBUTE]: id }}
            hidden
            aria-label={model.say("form.uploading", "Uploading {label}", { label })}
          />
          <button type="button" {...{ [CANCEL_ATTRIBUTE]: id }} hidden>
            {model.say("form.cancel", "Cancel upload")}
          </button>
        </>
      )}
    </>
  );
}

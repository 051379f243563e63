import { type ComponentChildren, h } from "preact";
import { validateNeedsAction } from "../../errors/forms.ts";
import { ID_FIELD } from "../../http/decode/notes.ts";
import type { FieldError } from "../../http/decode/parse.ts";
import { SHOWS_ERRORS_ATTRIBUTE, VALIDATE_ATTRIBUTE } from "../../protocol.ts";
import { type Model, modelOf } from "../model.ts";
import { scan } from "../scan.ts";
import { hasFile } from "../schema.ts";
import type { FormPartProps } from "../types.ts";
import { merge } from "./inputs.tsx";
import { formatNote } from "./note.tsx";

const TYPING_PAUSE_MS = 250;

export function Form({ f, validate, children, ...rest }: FormPartProps<"Form">): ComponentChildren {
  const model = modelOf(f);
  const { id, live, url, schema } = model.source;
  if (validate && !live) throw validateNeedsAction();
  model.inForm = true;
  scan(children);
  const ours = {
    id,
    enctype: hasFile(schema) ? "multipart/form-data" : undefined,
    ...(live ? { onSubmit: live.submit, [SHOWS_ERRORS_ATTRIBUTE]: "" } : { method: "post", action: url }),
    ...(validate && { [VALIDATE_ATTRIBUTE]: validate }),
    ...(validate === "blur" && { onFocusOut: live?.send({ type: "validate" }) }),
    ...(validate === "input" && { onInput: live?.send({ type: "validate" }, TYPING_PAUSE_MS) }),
  };
  return h(
    "form",
    merge(ours, rest),
    children,
    <Unshown model={model} />,
    formatNote(model),
    live && <input type="hidden" name={ID_FIELD} value={id} />,
  );
}

function sentence(model: Model, error: FieldError): string {
  const message = model.message(error);
  if (error.field === undefined) return message;
  const values = { label: model.label(error.field), message };
  const number = model.rowNumber(error.field);
  return number === undefined
    ? model.say("form.summaryItem", "{label}: {message}", values)
    : model.say("form.summaryRowItem", "{label}, row {number}: {message}", { ...values, number });
}

/** Rendered last, so that no message is lost for want of a place: the form's own, or a hidden field's. */
function Unshown({ model }: { model: Model }): ComponentChildren {
  const errors = model.source.state.errors.filter((error) => !model.shown.has(error));
  if (errors.length === 0) return null;
  return (
    <div {...model.alert("unshown")} data-part="error">
      {errors.map((error) => (
        <p>{sentence(model, error)}</p>
      ))}
    </div>
  );
}

export function Errors({ f, title, ...rest }: FormPartProps<"Errors">): ComponentChildren {
  const model = modelOf(f);
  const { state } = model.source;
  // Before a submit it would push the fields down while they are being filled in.
  if (state.errors.length === 0 || !state.submitted) return null;
  for (const error of state.errors) model.shown.add(error);
  return h(
    "div",
    merge({ ...model.alert("errors"), "data-part": "errors" }, rest),
    <p>{title ?? model.say("form.summary", "Check the form and try again")}</p>,
    <ul>
      {state.errors.map((error) => (
        <li>
          {error.field !== undefined && model.find(error.field) ? (
            <a href={`#${model.id(error.field)}`}>{sentence(model, error)}</a>
          ) : (
            sentence(model, error)
          )}
        </li>
      ))}
    </ul>,
  );
}

export function Submit({ f, children, ...rest }: FormPartProps<"Submit">): ComponentChildren {
  return h("button", merge({ type: "submit" }, rest), children ?? modelOf(f).say("form.submit", "Save"));
}

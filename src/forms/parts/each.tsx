import { type ComponentChildren, h } from "preact";
import { notAList } from "../../errors/forms.ts";
import { own } from "../../http/decode/names.ts";
import { bindParts } from "../bind.ts";
import { mostOf } from "../constraints.ts";
import { viewOf } from "../field.ts";
import { modelOf } from "../model.ts";
import { scan } from "../scan.ts";
import type { FormPartProps, Row } from "../types.ts";
import { merge } from "./inputs.tsx";
import { hiddenNote } from "./note.tsx";

export function Each(props: FormPartProps<"Each">): ComponentChildren {
  const { f, name, label, hint, add, remove, children, ...rest } = props;
  const model = modelOf(f);
  const { live, state } = model.source;
  const shape = model.shape(name);
  if (shape.kind !== "array") throw notAList(name);
  const indexes = model.rows(name);
  const count = indexes.length;
  const kept = own(state.rows, name);
  const values = { label: model.label(name) };

  const rows = indexes.map((index, position) => {
    const rowName = `${name}.${index}`;
    const numbered = { ...values, number: position + 1 };
    const Remove: Row<unknown, string>["Remove"] = ({ children: text, ...button }) => {
      if (!live) return null;
      const ours = {
        type: "button",
        "data-part": "remove",
        "aria-label": text
          ? undefined
          : model.say("form.removeRow", "Remove row {number} of {label}", numbered),
        onClick: live.send({ type: "remove", name, count, index }),
      };
      return h("button", merge(ours, button), text ?? model.say("form.remove", "Remove"));
    };
    const row = { ...bindParts(f, model, rowName), name: rowName, index: position, Remove };
    const content = children(row as Row<unknown, string>);
    scan(content);
    return (
      // biome-ignore lint/a11y/useSemanticElements: a fieldset for each row would need a legend and draw a box
      <div
        id={model.id(rowName, "row")}
        data-part="row"
        role="group"
        aria-label={model.say("form.row", "Row {number} of {label}", numbered)}
      >
        {content}
        {hiddenNote("row", rowName)}
        {remove !== false && <Remove>{remove}</Remove>}
      </div>
    );
  });

  const { name: _, ...attributes } = viewOf(model, name, "list").attributes;
  const ours = { ...attributes, "data-part": "list", tabindex: attributes["aria-invalid"] && -1 };
  return h(
    "fieldset",
    merge(ours, rest),
    <f.Label name={name} as="legend">
      {label}
    </f.Label>,
    model.hinted.has(name) && <f.Hint name={name}>{hint}</f.Hint>,
    rows,
    <f.Error name={name} />,
    live && add !== false && (
      <button
        type="button"
        // A new button after each removal, since only an element that appears is given focus.
        key={`add-${kept ? kept.next - count : 0}`}
        autofocus={state.focus === name}
        data-part="add"
        disabled={count >= (mostOf(shape) ?? Number.POSITIVE_INFINITY)}
        onClick={live.send({ type: "add", name, count })}
      >
        {add ?? model.say("form.add", "Add", values)}
      </button>
    ),
  );
}

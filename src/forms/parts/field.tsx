import { type ComponentChildren, type FunctionComponent, h } from "preact";
import { noControl, unknownControl } from "../../errors/forms.ts";
import { controlOf, showErrors } from "../field.ts";
import { modelOf } from "../model.ts";
import { roles } from "../scan.ts";
import { type Form, type FormPartProps, INPUT_TYPES } from "../types.ts";
import { isInstant } from "../values.ts";
import { typeShown } from "./date-select.tsx";
import { merge } from "./inputs.tsx";

type Control = FunctionComponent<Record<string, unknown>>;

const GROUPS = ["Radios", "Checkboxes", "DateSelect"];

export function Label({
  f,
  name,
  as = "label",
  children,
  ...rest
}: FormPartProps<"Label">): ComponentChildren {
  const model = modelOf(f);
  model.shape(name);
  const ours = { id: model.id(name, "label"), for: as === "label" ? model.id(name) : undefined };
  return h(as, merge(ours, rest), children ?? model.label(name));
}

export function Hint({ f, name, children, ...rest }: FormPartProps<"Hint">): ComponentChildren {
  const model = modelOf(f);
  return h(
    "p",
    merge({ id: model.id(name, "hint"), "data-part": "hint" }, rest),
    children ?? model.hint(name),
  );
}

export function FieldError({ f, name, ...rest }: FormPartProps<"Error">): ComponentChildren {
  const model = modelOf(f);
  model.shape(name);
  const messages = showErrors(model, name);
  if (messages.length === 0) return null;
  const ours = { id: model.id(name, "error"), "data-part": "error", role: "alert" };
  return h(
    "p",
    merge(ours, rest),
    messages.map((message, index) => [index > 0 && [" ", <br />], message]),
  );
}

function resolve(f: Form, name: string, as: NonNullable<FormPartProps<"Field">["as"]>): [Control, object] {
  if (typeof as !== "string") return [as as Control, roles.has(as) ? {} : { f }];
  const parts = f as unknown as Record<string, Control>;
  const named = (key: string): Control | undefined =>
    roles.has(parts[key] as Control) ? parts[key] : undefined;
  if (INPUT_TYPES.some((type) => type === as)) return [f.Input as Control, { type: as }];
  const control = named(as) ?? named(as.charAt(0).toUpperCase() + as.slice(1));
  if (!control) throw unknownControl(name, as);
  return [control, {}];
}

export function Field(props: FormPartProps<"Field">): ComponentChildren {
  const { f, name, as, label, hint: given, class: ownClass, className, ...rest } = props;
  const model = modelOf(f);
  const wanted = as ?? rest.type ?? controlOf(model, name, rest.choices !== undefined);
  if (wanted === undefined) throw noControl(name);
  const [Control, extra] = resolve(f, name, wanted);
  const part = roles.get(Control)?.part ?? "";
  const grouped = GROUPS.includes(part);
  const unseenLabel = label === false ? { "aria-label": model.label(name) } : undefined;
  const control = h(Control, { ...(!grouped && unseenLabel), ...rest, ...extra, name });
  if (wanted === "hidden") return control;

  const type = part === "DateSelect" ? typeShown(model, name, rest.show) : wanted;
  const unzoned = type === "datetime-local" && f.timeZone === undefined && isInstant(model.shape(name));
  const hint = [given ?? model.hint(name), unzoned && model.say("form.utc", "Times are in UTC")].filter(
    Boolean,
  );
  if (hint.length > 0) model.hinted.add(name);

  const caption = !unseenLabel && (
    <f.Label name={name} as={grouped ? "legend" : undefined} for={grouped ? undefined : rest.id}>
      {label}
    </f.Label>
  );
  return h(
    grouped ? "fieldset" : "div",
    merge(
      { id: model.id(name, "field"), "data-part": "field", ...(grouped && unseenLabel) },
      { class: ownClass ?? className },
    ),
    part === "Checkbox" ? [control, " ", caption] : [caption, control],
    hint.length > 0 && <f.Hint name={name}>{hint.length > 1 ? [hint[0], <br />, hint[1]] : hint[0]}</f.Hint>,
    <f.Error name={name} />,
  );
}

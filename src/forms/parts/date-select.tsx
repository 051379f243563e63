import { type ComponentChildren, h } from "preact";
import type { DATE_PARTS } from "../../http/decode/scalars.ts";
import { humanise } from "../../humanise.ts";
import { inputTypeOf, type View, viewOf } from "../field.ts";
import { type Model, modelOf } from "../model.ts";
import type { FormPartProps } from "../types.ts";
import { isInstant } from "../values.ts";
import { merge } from "./inputs.tsx";
import { instantNotes } from "./note.tsx";

type Part = (typeof DATE_PARTS)[number];
type Props = FormPartProps<"DateSelect">;

const PARTS = /^(?:(?<year>\d{4})-(?<month>\d\d)-(?<day>\d\d))?[T ]?(?:(?<hour>\d\d):(?<minute>\d\d))?/;

function range(first: number, last: number, step = 1): number[] {
  const length = Math.floor(Math.abs(last - first) / step) + 1;
  return Array.from({ length }, (_, index) => first + Math.sign(last - first) * index * step);
}

/** The type of input that the selects stand for. */
export function typeShown(model: Model, name: string, show: Props["show"]): string {
  const type = show === "datetime" ? "datetime-local" : (show ?? inputTypeOf(model, name));
  return type === "time" || type === "datetime-local" ? type : "date";
}

function orderOf(type: string, locale: string): Part[] {
  const date = new Intl.DateTimeFormat(locale, { year: "numeric", month: "long", day: "numeric" })
    .formatToParts(0)
    .flatMap(({ type }) => (type === "year" || type === "month" || type === "day" ? type : []));
  return [...(type === "time" ? [] : date), ...(type === "date" ? [] : (["hour", "minute"] as const))];
}

function numbersOf(part: Part, { constraints }: View, { years, minuteStep }: Props): number[] {
  if (part === "month") return range(1, 12);
  if (part === "day") return range(1, 31);
  if (part === "hour") return range(0, 23);
  if (part === "minute") return range(0, 59, Math.max(1, minuteStep ?? 1));
  const now = new Date().getUTCFullYear();
  const yearOf = (limit: unknown, fallback: number): number => Number.parseInt(String(limit), 10) || fallback;
  const [first, last] = years ?? [yearOf(constraints.max, now + 10), yearOf(constraints.min, now - 120)];
  return range(first, last);
}

export function DateSelect(props: Props): ComponentChildren {
  const { f, name, show, years: _years, minuteStep: _step, disabled, ...rest } = props;
  const model = modelOf(f);
  const locale = f.locale ?? "en-GB";
  const type = typeShown(model, name, show);
  const view = viewOf(model, name, type);
  const initial = PARTS.exec(view.value)?.groups ?? {};
  const months = new Intl.DateTimeFormat(locale, { month: "long", timeZone: "UTC", calendar: "gregory" });
  const labelOf = (part: Part, number: number): string => {
    if (part === "month") return months.format(Date.UTC(2000, number - 1));
    return part === "hour" || part === "minute" ? String(number).padStart(2, "0") : String(number);
  };

  const selects = orderOf(type, locale).map((part, position) => {
    const current = Number.parseInt(model.typed(`${name}.${part}`)?.[0] ?? initial[part] ?? "", 10);
    const numbers = numbersOf(part, view, props);
    // A stored year or minute outside those offered must survive a save.
    if ((part === "year" || part === "minute") && current >= 0 && !numbers.includes(current)) {
      const direction = (numbers[0] ?? 0) > (numbers[1] ?? 0) ? -1 : 1;
      numbers.push(current);
      numbers.sort((a, b) => (a - b) * direction);
    }
    const attributes = {
      ...view.attributes,
      id: model.id(name, part),
      name: `${name}.${part}`,
      autofocus: position === 0 && view.attributes.autofocus,
      "aria-label": model.say(`form.${part}`, humanise(part)),
      required: view.required,
      disabled,
    };
    return (
      <select {...attributes}>
        <option value="">{attributes["aria-label"]}</option>
        {numbers.map((number) => (
          <option value={number} selected={number === current}>
            {labelOf(part, number)}
          </option>
        ))}
      </select>
    );
  });
  const notes = isInstant(view.shape) && instantNotes(model, view, type !== "date");
  return h("div", merge({ id: view.id, "data-part": "date" }, rest), selects, notes);
}

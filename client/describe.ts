import type { ActionEvent, ElementInfo } from "../src/protocol.ts";
import type { Entry } from "./entries.ts";
import { attributeOf, isElement } from "./shape.ts";

/** Longer attribute values, such as a drawing's path or an inline image, are left out of an event. */
const LONGEST_VALUE = 2000;

function describeElement(element: Element): ElementInfo {
  const { value, checked, dataset } = element as HTMLInputElement;
  const short = (entries: [string, unknown][], ours: RegExp): Record<string, string> =>
    Object.fromEntries(
      entries.filter(([name, text]) => !ours.test(name) && (text as string).length <= LONGEST_VALUE),
    ) as Record<string, string>;
  return {
    tag: element.localName,
    value: typeof value === "string" ? value : undefined,
    checked: typeof checked === "boolean" ? checked : undefined,
    attributes: short(
      element.getAttributeNames().map((name) => [name, attributeOf(element, name)]),
      /^data-live-/,
    ),
    data: short(Object.entries(dataset ?? {}), /^live[A-Z]/),
  };
}

function asJson(detail: unknown): unknown {
  try {
    return JSON.parse(JSON.stringify(detail));
  } catch {
    return undefined;
  }
}

export function describeEvent(event: Event, element: Element, entries: Entry[] | undefined): ActionEvent {
  const { type, key, altKey, ctrlKey, metaKey, shiftKey, detail } = event as KeyboardEvent;
  const target = event.target as Node | null;
  const fields = new Map<string, string | string[]>();
  for (const [name, value] of entries ?? []) {
    if (typeof value === "string")
      fields.set(name, fields.has(name) ? [fields.get(name) as string, value].flat() : value);
  }
  return {
    type,
    key,
    altKey,
    ctrlKey,
    metaKey,
    shiftKey,
    detail: asJson(detail),
    target: describeElement(target && isElement(target) ? target : element),
    element: describeElement(element),
    form: entries && Object.fromEntries(fields),
  };
}

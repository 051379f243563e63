import { type ActionRequest, LIVE_FIELD } from "../src/protocol.ts";
import { type Control, controlsOf, controlValue, isCheckable } from "./controls.ts";

export type Entry = [name: string, value: string | File];

/** A number or date that the browser can't read has an empty value, which must not be saved as "none". */
const unread = ({ name, type, validity, willValidate }: Control): Entry[] =>
  willValidate && validity?.badInput ? [[`${LIVE_FIELD}.unread.${name}`, type]] : [];

export function formEntries(form: HTMLFormElement, submitter?: HTMLElement | null): Entry[] {
  const entries: Entry[] = [...new FormData(form, submitter)].filter(([name]) => name !== LIVE_FIELD);
  return entries.concat(controlsOf(form).flatMap(unread));
}

/** What one named control or button sends. */
export function controlEntries(element: Element): Entry[] {
  const control = element as HTMLInputElement;
  const { name, type } = control;
  if (!name || typeof control.value !== "string") return [];
  if (type === "file") return [...(control.files ?? [])].map((file) => [name, file]);
  if (type === "select-multiple") return (controlValue(control) as string[]).map((value) => [name, value]);
  if (type !== "checkbox") return [[name, control.value], ...unread(control)];
  const group = control.form ? controlsOf(control.form).filter((other) => other.name === name) : [];
  if (group.length > 1)
    return group.filter((box) => isCheckable(box) && box.checked).map((box) => [name, box.value]);
  return [[name, control.checked ? control.value : "false"]];
}

/** Entries as they go in a request. An empty file picker sends nothing. */
export function packEntries(entries: Entry[]): { fields: ActionRequest["fields"]; files: File[] } {
  const files: File[] = [];
  const fields = entries
    .filter(([, value]) => typeof value === "string" || value.name || value.size)
    .map(([name, value]): [string, string | number] => [
      name,
      typeof value === "string" ? value : files.push(value) - 1,
    ]);
  return { fields, files };
}

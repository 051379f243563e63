import { type ActionRequest, LIVE_FIELD, type UserError } from "../src/protocol.ts";
import { bindingsOf } from "./bindings.ts";
import {
  CONTROLS,
  type Control,
  controlValue,
  defaultOf,
  isCheckable,
  sameValue,
  setValue,
} from "./controls.ts";

export type Entry = [name: string, value: string | File];

export function formEntries(form: HTMLFormElement, submitter?: HTMLElement | null): Entry[] {
  return [...new FormData(form, submitter)].filter(([name]) => name !== LIVE_FIELD);
}

/** What one named control or button sends. */
export function controlEntries(element: Element): Entry[] {
  const control = element as HTMLInputElement;
  const { name, type } = control;
  if (!name || typeof control.value !== "string") return [];
  if (type === "file") return [...(control.files ?? [])].map((file) => [name, file]);
  if (type === "select-multiple") return (controlValue(control) as string[]).map((value) => [name, value]);
  if (type !== "checkbox") return [[name, control.value]];
  const group = [...(control.form?.elements ?? [])].filter(
    (other) => (other as Control).name === name,
  ) as HTMLInputElement[];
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

// A field named "elements" would shadow the form's own property.
const controlsOf = (form: HTMLFormElement): Control[] =>
  [...document.querySelectorAll<Control>(CONTROLS)].filter((control) => control.form === form);

/** Notes what a form is sending, and returns what to do when it is answered. */
export function watchSubmit(form: HTMLFormElement): (errors: UserError[] | undefined) => void {
  const sent = new Map(controlsOf(form).map((control) => [control, controlValue(control)]));
  return (errors) => {
    if (errors) {
      const named = controlsOf(form).find(({ name }) => errors.some(({ field }) => field === name));
      if (errors.length) (form.querySelector<HTMLElement>("[aria-invalid=true]") ?? named)?.focus();
      return;
    }
    // What was typed after sending stays, and a bound control follows its state.
    const unchanged = [...sent]
      .filter(([control, value]) => sameValue(controlValue(control), value))
      .map(([control]) => control);
    const newer = [...sent.keys()].filter((control) => !unchanged.includes(control));
    for (const control of unchanged) {
      const regrouped = control.type === "radio" && newer.some(({ name }) => name === control.name);
      if (!regrouped && !bindingsOf(control).some(({ kind }) => kind === "control"))
        setValue(control, defaultOf(control));
    }
  };
}

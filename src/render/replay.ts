import { type ComponentChildren, h } from "preact";
import type { Values } from "../protocol.ts";
import { showValue } from "./bindings.ts";
import type { Replay } from "./pass.ts";

// With JavaScript off, a failed form comes back as a new page. These put what was typed, and what was
// wrong with it, into a form that was written by hand and so shows neither.

const NEVER_ECHOED: readonly unknown[] = ["password", "file", "hidden", "submit", "button", "reset", "image"];

/** Those whose form a render has shown. A page that has changed since may no longer have it. */
export const shownReplays = new WeakSet<Replay>();

const uses = new WeakMap<Replay, Map<string, number>>();

export function echo(replay: Replay, tag: string, props: Values): void {
  const { name, type } = props;
  if (typeof name !== "string" || props.disabled) return;
  if (type !== "hidden" && replay.errors.some(({ field }) => field === name)) {
    // Browsers heed the first.
    Object.assign(props, { "aria-invalid": "true", autofocus: true });
  }
  const secret = /password|one-time-code/.test(String(props.autocomplete ?? props.autoComplete));
  if (secret || NEVER_ECHOED.includes(type)) return;
  const values = replay.fields.filter(([field]) => field === name).map(([, value]) => value);
  if (type === "checkbox" || type === "radio" || tag === "select") {
    showValue(tag, props, values);
  } else {
    const counts = uses.get(replay) ?? new Map<string, number>();
    const index = counts.get(name) ?? 0;
    uses.set(replay, counts.set(name, index + 1));
    showValue(tag, props, values[index] ?? values.at(-1));
  }
}

export function errorList(replay: Replay): ComponentChildren {
  shownReplays.add(replay);
  const lines = replay.errors.map(({ field, message }) =>
    h("p", null, field ? `${field}: ${message}` : message),
  );
  return h("div", { role: "alert" }, lines);
}

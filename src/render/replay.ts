import { type ComponentChildren, h } from "preact";
import type { Values } from "../protocol.ts";
import { showValue } from "./bindings.ts";
import type { Replay } from "./pass.ts";

// With JavaScript off, a failed form comes back as a new page. These put what was typed, and what was
// wrong with it, into a form that was written by hand and so shows neither.

const NEVER_ECHOED: readonly unknown[] = ["password", "file", "hidden", "submit", "button", "reset", "image"];

/** In a name or an `autocomplete`, since a password may be shown in a text input. */
const SECRET = /passw(or)?d|passphrase|passcode|one-time-code|cc-csc/i;

/** Those whose form a render has shown. A page that has changed since may no longer have it. */
export const shownReplays = new WeakSet<Replay>();

const uses = new WeakMap<Replay, Map<string, number>>();

export function echo(replay: Replay, tag: string, props: Values): void {
  const { name, type } = props;
  if (typeof name !== "string" || props.disabled) return;
  // Errors name `a[b][]` as `a.b`.
  const dotted = name.replace(/\[]$/, "").replace(/\[([^[\]]+)]/g, ".$1");
  if (type !== "hidden" && replay.errors.some(({ field }) => field === dotted)) {
    // Browsers heed the first.
    Object.assign(props, { "aria-invalid": "true", autofocus: true });
  }
  if (NEVER_ECHOED.includes(String(type).toLowerCase())) return;
  const values = replay.fields.filter(([field]) => field === name).map(([, value]) => value);
  // Any other control that sent nothing was not there, or was in a disabled fieldset, and keeps what it has.
  if (
    type === "checkbox" ||
    type === "radio" ||
    (tag === "select" && (props.multiple || values.length > 0))
  ) {
    showValue(tag, props, values);
  } else if (values.length > 0 && !SECRET.test(`${name} ${props.autocomplete ?? props.autoComplete}`)) {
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

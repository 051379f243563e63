import type { ComponentChildren } from "preact";
import { FORMAT_FIELD, type Note, noteName, writeFormat } from "../../http/decode/notes.ts";
import type { View } from "../field.ts";
import type { Model } from "../model.ts";
import { toInstant } from "../values.ts";

export const hiddenNote = (note: Note, name: string, value = ""): ComponentChildren => (
  <input type="hidden" name={noteName(note, name)} value={value} />
);

export function formatNote(model: Model): ComponentChildren {
  const format = writeFormat(model.source.format);
  return format !== "" && <input type="hidden" name={FORMAT_FIELD} value={format} />;
}

/** For a control whose numbers are written by the browser or the server, not by a person. */
export function plainNote(model: Model, { name }: View, kind: string): ComponentChildren {
  const numeric = kind === "number" || kind === "bigint" || kind === "union";
  return numeric && model.source.format.locale !== undefined && hiddenNote("plain", name);
}

/** The instant that the field started with, if it is one. */
export function wasOf(model: Model, name: string): string | undefined {
  const data = model.typed(`${name}.was`)?.[0] ?? model.data(name);
  const instant = toInstant(data);
  return instant && (typeof data === "string" ? data : instant.toISOString());
}

/** The zone that the control shows, and the instant that leaving it alone must give back. */
export function instantNotes(model: Model, { name }: View, withTime: boolean): ComponentChildren {
  const was = wasOf(model, name);
  return (
    <>
      {withTime && hiddenNote("zone", name, model.source.format.timeZone ?? "UTC")}
      {was && hiddenNote("was", name, was)}
    </>
  );
}

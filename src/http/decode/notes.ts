import { badFormat } from "../../errors/form-input.ts";
import { canonical, type Field } from "./names.ts";

/** How the person was asked to write numbers and times. */
export interface Format {
  locale?: string;
  timeZone?: string;
}

/**
 * What a control knows and the schema doesn't, sent in a hidden field:
 * `plain`, its numbers ignore the locale; `secret`, it is never echoed; `zone`, the zone of its time;
 * `was`, the instant that it was rendered with; `row`, this row exists even if it sends nothing.
 * The client adds `unread`, with the type of a control that holds text which the browser can't read.
 */
export type Note = "plain" | "secret" | "zone" | "was" | "row" | "unread";

export const FORMAT_FIELD = "_live.format";

export const ID_FIELD = "_live.form";

export const noteName = (note: Note, name: string): string => `_live.${note}.${name}`;

export interface Notes extends Format {
  get(note: Note, name: string): string | undefined;
  rows: string[];
  form?: string;
}

export function writeFormat({ locale, timeZone }: Format): string {
  return new URLSearchParams({ ...(locale && { locale }), ...(timeZone && { timeZone }) }).toString();
}

export function isFormat({ locale, timeZone }: Format): boolean {
  try {
    new Intl.DateTimeFormat(locale, { timeZone });
    return locale === undefined || Intl.NumberFormat.supportedLocalesOf(locale).length > 0;
  } catch {
    return false;
  }
}

export function notesOf(fields: readonly Field[]): Notes {
  const sent = new Map<string, string>();
  for (const [name, value] of fields) {
    if (name.startsWith("_live.") && typeof value === "string") sent.set(canonical(name), value);
  }
  const declared = new URLSearchParams(sent.get(FORMAT_FIELD));
  const format = {
    locale: declared.get("locale") ?? undefined,
    timeZone: declared.get("timeZone") ?? undefined,
  };
  if (sent.has(FORMAT_FIELD) && !isFormat(format)) throw badFormat();
  const row = noteName("row", "");
  return {
    ...format,
    form: sent.get(ID_FIELD)?.slice(0, 200),
    get: (note, name) => sent.get(noteName(note, name)),
    rows: [...sent.keys()].filter((name) => name.startsWith(row)).map((name) => name.slice(row.length)),
  };
}

import type { Comparable } from "../changes/change.ts";

const MAX_LENGTH = 40;

/** Lone surrogates don't survive a trip through a database: they come back as replacement characters. */
export const DAMAGED: RegExp = /[\p{Cs}\ufffd]/u;
const ALL_DAMAGED = /[\p{Cs}\ufffd]+/gu;

export function withoutDamage(text: string): string {
  return text.replace(ALL_DAMAGED, "");
}

/** Long text becomes a hash (FNV-1a). A collision is only a false match. */
export function shorten(text: string): Comparable {
  if (text.length <= MAX_LENGTH) return text;
  let hash = 0x811c9dc5;
  for (let index = 0; index < text.length; index++)
    hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  return `#${(hash >>> 0).toString(36)}`;
}

/** Rounded to the 15 digits that survive conversions between integers, floats and text. */
export function comparableNumber(value: number): Comparable {
  return String(Number.isInteger(value) && Math.abs(value) < 1e15 ? value : Number(value.toPrecision(15)));
}

export const DECIMAL: RegExp = /^\s*[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?\s*$/i;

export function hexOf(bytes: Uint8Array): string {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength).toString("hex");
}

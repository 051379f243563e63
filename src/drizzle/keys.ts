import type { Column } from "drizzle-orm";
import type { Row, RowKey } from "../changes/source.ts";

export interface KeyField {
  readonly field: string;
  readonly column: Column;
}

export interface KeyCodec {
  keyOf(row: Row): RowKey | undefined;
  /** The key's parts as the driver takes them. Undefined for text that `keyOf` could not have made. */
  partsOf(key: RowKey): unknown[] | undefined;
}

interface PartCodec {
  encode(value: unknown): string;
  decode(text: string): unknown;
}

// Escaped so that a key is safe to show or send anywhere, and so that commas can join the parts.
const UNUSUAL = /[%,<>&"'\\\p{Cc}\p{Cs}\u2028\u2029]/u;
const ALL_UNUSUAL = new RegExp(UNUSUAL, "gu");
const EMPTY = "%";

function escapeText(text: string): string {
  if (!UNUSUAL.test(text)) return text || EMPTY;
  return text.replace(ALL_UNUSUAL, (char) => `%${char.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

function unescapeText(text: string): string {
  if (!text.includes("%")) return text;
  if (text === EMPTY) return "";
  return text.replace(/%([\da-f]{4})/g, (_, code: string) => String.fromCharCode(Number.parseInt(code, 16)));
}

function parseNumber(text: string): number | bigint | undefined {
  const value = Number(text);
  if (String(value) === text) return value;
  return /^-?\d{1,19}$/.test(text) ? BigInt.asIntN(64, BigInt(text)) : undefined;
}

/** For any other type: the driver's value, after a letter that says what it is. */
function taggedCodec(column: Column): PartCodec {
  return {
    encode(value) {
      const raw = column.mapToDriverValue(value);
      if (raw instanceof Uint8Array) return `x${Buffer.from(raw).toString("base64url")}`;
      if (typeof raw === "number" || typeof raw === "bigint") return `n${raw}`;
      return typeof raw === "string" ? `s${escapeText(raw)}` : `j${escapeText(JSON.stringify(raw))}`;
    },
    decode(text) {
      const body = text.slice(1);
      if (text[0] === "x") return Buffer.from(body, "base64url");
      if (text[0] === "n") return parseNumber(body);
      return text[0] === "s" ? unescapeText(body) : JSON.parse(unescapeText(body));
    },
  };
}

function partCodec(column: Column): PartCodec {
  const toDriver = (value: unknown): unknown =>
    value === undefined ? value : column.mapToDriverValue(value);
  switch (column.dataType) {
    case "number":
      return { encode: String, decode: (text) => toDriver(parseNumber(text)) };
    case "bigint":
      return { encode: String, decode: (text) => toDriver(BigInt(text)) };
    case "string":
      return { encode: (value) => escapeText(String(value)), decode: (text) => toDriver(unescapeText(text)) };
    case "boolean":
      return { encode: (value) => (value ? "1" : "0"), decode: (text) => toDriver(text === "1") };
    case "date":
      return { encode: (value) => String(Number(value)), decode: (text) => toDriver(new Date(Number(text))) };
    default:
      return taggedCodec(column);
  }
}

export function keyCodec(key: readonly KeyField[]): KeyCodec {
  const parts = key.map(({ field, column }) => ({ field, ...partCodec(column) }));
  return {
    keyOf(row) {
      let text: string | undefined;
      for (const { field, encode } of parts) {
        const value = row[field];
        if (value == null) return undefined;
        text = text === undefined ? encode(value) : `${text},${encode(value)}`;
      }
      return text;
    },
    partsOf(rowKey) {
      const texts = parts.length === 1 ? [rowKey] : rowKey.split(",");
      if (texts.length !== parts.length) return undefined;
      try {
        const values = parts.map(({ decode }, index) => decode(texts[index] as string));
        return values.includes(undefined) ? undefined : values;
      } catch {
        return undefined;
      }
    },
  };
}

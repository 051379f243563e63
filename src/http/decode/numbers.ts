interface Symbols {
  decimal: string;
  group?: string;
  /** Digits in every group but the last: 2 in India. */
  middle: number;
}

const PLAIN: Symbols = { decimal: ".", middle: 3 };
const known = new Map<string, Symbols>();

/** Latin digits and ASCII signs for any script's, without spaces round them or direction marks. */
export function tidy(text: string): string {
  return text
    .replace(/\p{Cf}/gu, "")
    .replace(/(?![0-9])\p{Nd}/gu, latinDigit)
    .replace(/[！-～]/g, (wide) => wide.normalize("NFKC"))
    .replace(/[\u2010-\u2013\u2212\ufe63]/g, "-")
    .replace(/[’ʼ]/g, "'")
    .replace(/\s/g, " ")
    .trim();
}

// Unicode lays out every script's digits as a run from zero to nine; some runs adjoin.
function latinDigit(digit: string): string {
  const point = digit.codePointAt(0) ?? 0;
  let zero = point;
  while (/\p{Nd}/u.test(String.fromCodePoint(zero - 1))) zero--;
  return String((point - zero) % 10);
}

function symbolsOf(locale: string | undefined): Symbols {
  if (locale === undefined) return PLAIN;
  let symbols = known.get(locale);
  if (!symbols) {
    const parts = new Intl.NumberFormat(locale, { numberingSystem: "latn" }).formatToParts(1234567890.5);
    const find = (type: string): string | undefined => parts.find((part) => part.type === type)?.value;
    symbols = {
      decimal: find("decimal") ?? ".",
      group: tidy(find("group") ?? "") || undefined,
      middle: parts.filter((part) => part.type === "integer").at(-2)?.value.length ?? 3,
    };
    // Locales come from requests.
    if (known.size >= 200) known.clear();
    known.set(locale, symbols);
  }
  return symbols;
}

/** The number as JavaScript writes it, or nothing when the text isn't one in this locale. */
export function readDecimal(text: string, locale?: string): string | undefined {
  const { decimal, group, middle } = symbolsOf(locale);
  // The Arabic separators have one meaning everywhere.
  const written = tidy(text).replaceAll("٫", decimal).replaceAll("٬", " ");
  const [, sign, body = "", exponent = ""] = /^([+-]?) ?([^e]*)(e[+-]?\d{1,3})?$/i.exec(written) ?? [];
  const [whole = "", fraction = "", ...extra] = body.split(decimal);
  if (extra.length > 0 || !/^\d*$/.test(fraction) || whole + fraction === "") return undefined;
  const groups = whole.split(group !== undefined && whole.includes(group) ? group : " ");
  const fits = (digits: string, index: number): boolean => {
    if (groups.length === 1) return /^\d*$/.test(digits);
    if (index === 0) return /^[1-9]\d{0,2}$/.test(digits);
    return (
      /^\d+$/.test(digits) && (digits.length === 3 || (digits.length === middle && index < groups.length - 1))
    );
  };
  if (!groups.every(fits)) return undefined;
  return `${sign === "-" ? "-" : ""}${groups.join("") || "0"}${fraction && `.${fraction}`}${exponent}`;
}

/** Text that `readDecimal` reads back as the same number. */
export function writeDecimal(value: number | bigint | string, locale?: string): string {
  return String(value).replace(".", symbolsOf(locale).decimal);
}

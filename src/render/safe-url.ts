export const BLOCKED_URL = "about:invalid#blocked";

const URL_ATTRIBUTE = /^(?:href|src|action|formaction|xlink:?href)$/i;

// Browsers skip leading control characters and spaces, and tabs and line breaks anywhere.
const SCRIPT_SCHEME = new RegExp(`^[\\0- ]*${[..."javascript:"].join("[\\t\\n\\r]*")}`, "i");

/** Whether following this attribute would run its value as code. */
export function isScriptUrl(tag: string, name: string, value: unknown): boolean {
  if (typeof value === "string") {
    const first = value.charCodeAt(0);
    if (first > 32 && (first | 32) !== 106) return false;
  } else if (typeof value !== "object" || value === null) {
    return false;
  }
  const isUrl = URL_ATTRIBUTE.test(name) || (tag === "object" && name === "data");
  return isUrl && SCRIPT_SCHEME.test(String(value));
}

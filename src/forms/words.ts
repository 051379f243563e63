import { isIndex } from "../http/decode/names.ts";

/** `firstName` and `first_name` give "First name"; `homeURL` gives "Home URL". */
export function humanise(key: string): string {
  const shouting = key.includes("_") && key === key.toUpperCase();
  const text = (shouting ? key.toLowerCase() : key)
    .replace(/([\p{Ll}\d])(\p{Lu})/gu, "$1 $2")
    .replace(/(\p{Lu})(\p{Lu}\p{Ll}{2})/gu, "$1 $2")
    .replace(/_+|(?<=\p{L})-(?=\p{Ll})/gu, " ")
    .replace(/(?<= )\p{Lu}(?=\p{Ll})/gu, (letter) => letter.toLowerCase())
    .trim();
  return text.replace(/^\p{Ll}/u, (letter) => letter.toUpperCase());
}

/** A field's name without its rows' indexes, as translation keys have it. */
export const withoutIndexes = (name: string): string =>
  name
    .split(".")
    .filter((key) => !isIndex(key))
    .join(".");

/** `address.city` gives "City", `projectId` "Project" and `labelIds` "Labels". */
export function labelFor(name: string): string {
  return humanise(withoutIndexes(name).split(".").at(-1) ?? name).replace(/ id(s?)$/, "$1");
}

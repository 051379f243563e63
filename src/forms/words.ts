import { isIndex } from "../http/decode/names.ts";
import { humanise } from "../humanise.ts";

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

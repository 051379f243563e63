import { readFileSync } from "node:fs";

/** The text of a library's browser build, as it is installed. */
export const library = (path: string) =>
  readFileSync(new URL(`../../../node_modules/${path}`, import.meta.url), "utf8");

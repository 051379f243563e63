import { humanise } from "../humanise.ts";

function words(name: string): string[] {
  const spaced = name.replace(/(?<=[\p{Ll}\p{N}])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})/gu, " ");
  return spaced.match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];
}

const capitalised = (text: string): string => text.replace(/^./u, (letter) => letter.toUpperCase());

export const kebabCase = (name: string): string => words(name).join("-").toLowerCase();

export const pascalCase = (name: string): string => words(name).map(capitalised).join("");

/** Letters, digits and spaces only, so it can stand in JSX text as it is. */
export const sentence = (name: string): string =>
  humanise(name.replace(/[^\p{L}\p{M}\p{N}]+/gu, "_")) || name;

/** Any text as a string in source code. Linters take `${` in one for a slip, and invisible characters for a trick. */
export function literal(text: string): string {
  const escaped = (character: string): string => `\\u{${character.codePointAt(0)?.toString(16)}}`;
  return JSON.stringify(text).replace(/(?<=\$)\{|(?! )[\p{C}\p{Z}]/gu, escaped);
}

/** A path as one word of a command that the user will paste. */
export function shellWord(path: string): string {
  const word = path.startsWith("-") ? `./${path}` : path;
  if (/^[\p{L}\p{N}_./:@+-]+$/u.test(word)) return word;
  return process.platform === "win32" ? `"${word}"` : `'${word.replaceAll("'", "'\\''")}'`;
}

export type Lines = string | false | undefined | readonly Lines[];

const flat = (given: Lines): string[] =>
  typeof given === "string" ? given.split("\n") : given ? given.flatMap(flat) : [];

export const indent = (...given: Lines[]): string[] => flat(given).map((line) => line && `  ${line}`);

/** Paragraphs with a blank line between them. Empty ones are left out. */
export function paragraphs(...given: Lines[]): string {
  const texts = given.map((lines) => flat(lines).join("\n"));
  return texts.filter(Boolean).join("\n\n");
}

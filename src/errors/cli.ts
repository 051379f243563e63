import { LiveError } from "../errors.ts";

const quote = (text: string): string => JSON.stringify(text);

export const unknownCommand = (name: string): LiveError =>
  new LiveError(
    "cli-command",
    `${quote(name)} is not a command. Use "new" or "generate", or see hono-live --help.`,
  );

export const unknownGenerator = (name: string | undefined): LiveError =>
  new LiveError(
    "cli-generator",
    `${name === undefined ? "Say what to generate" : `There is no generator ${quote(name)}`}. Use "generate component <Name>" or "generate form".`,
  );

export const badUsage = (command: string, fault: string): LiveError =>
  new LiveError("cli-usage", `${fault}. See hono-live ${command} --help.`);

export function badComponentName(name: string, guess: string): LiveError {
  const example = guess !== name && /^\p{Lu}/u.test(guess) ? guess : "TaskRow";
  return new LiveError(
    "cli-name",
    `${quote(name)} can't name a component. Use an identifier that starts with a capital, such as ${example}.`,
  );
}

export const notAnIdentifier = (name: string, what: string): LiveError =>
  new LiveError("cli-name", `${quote(name)} can't name ${what}. Use an identifier, such as dueDate.`);

export const reservedName = (name: string, what: string): LiveError =>
  new LiveError(
    "cli-name",
    `${quote(name)} can't name ${what}, because JavaScript, JSX or the generated code uses it. Choose another name.`,
  );

export const repeatedName = (name: string): LiveError =>
  new LiveError(
    "cli-name",
    `${quote(name)} is given twice. Each prop, row, state and action needs a name of its own.`,
  );

export const badType = (given: string, types: readonly string[]): LiveError =>
  new LiveError(
    "cli-type",
    `${quote(given)} has a type that can't be used there. Use ${types.join(", ")}, or two or more different choices, such as small,large.`,
  );

export const badDefault = (given: string, expected: string): LiveError =>
  new LiveError("cli-default", `The default in ${quote(given)} must be ${expected}.`);

export const noModule = (what: string, flag: string, tried: readonly string[]): LiveError =>
  new LiveError(
    "cli-module",
    `--table needs the file that exports ${what}. Looked in ${tried.join(", ")}. Name it with --${flag} <file>.`,
  );

export const noTable = (table: string, file: string, tables: readonly string[]): LiveError =>
  new LiveError(
    "cli-table",
    `${file} exports no ${quote(table)}. ${tables.length > 0 ? `Use one of ${tables.join(", ")}, or name` : "Name"} the file that does with --schema <file>.`,
  );

export const filesExist = (paths: readonly string[]): LiveError =>
  new LiveError(
    "cli-exists",
    `Nothing was written, because these exist:\n${paths.map((path) => `  ${path}\n`).join("")}Pass --force to replace them.`,
  );

export const folderNotEmpty = (folder: string): LiveError =>
  new LiveError(
    "cli-exists",
    `${quote(folder)} is not empty. Choose a new folder, or pass --force to write into it.`,
  );

export const inTheWay = (path: string, needed: "file" | "folder"): LiveError =>
  new LiveError(
    "cli-path",
    `Nothing was written, because ${path} is not a ${needed}. Move it, or write somewhere else.`,
  );

export const badManifest = (file: string, cause: string): LiveError =>
  new LiveError("cli-manifest", `${file} is not valid JSON (${cause}). Fix it and run this again.`);

export const packFailed = (cause: string): LiveError =>
  new LiveError(
    "cli-pack",
    `Could not pack this copy of hono-live for the app: ${cause}\nFix that, or name another copy with --package <spec>.`,
  );

import { runInNewContext } from "node:vm";
import { badComponentName, notAnIdentifier, reservedName } from "../../errors/cli.ts";
import { pascalCase } from "../text.ts";

const IDENTIFIER = /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u;

const KEYWORDS =
  `arguments await break case catch class const continue debugger default delete do else enum export
  extends false finally for function if implements import in instanceof interface let new null package private
  protected public return static super switch this throw true try typeof var void while with yield`.split(
    /\s+/,
  );

// JSX keeps the first two from a component, and a generated component refers to the others.
const TAKEN = ["key", "ref", "bind", "ComponentChildren", "URL"];

// The language's own globals, without Node's: `Map` and `toString`, but not `Navigator` or `File`.
const isBuiltIn = (name: string): boolean => name in runInNewContext("globalThis");

export function checkIdentifier(name: string, what: string): string {
  if (!IDENTIFIER.test(name)) throw notAnIdentifier(name, what);
  return name;
}

/** For a name that becomes a variable. */
export function checkVariable(name: string, what: string): string {
  checkIdentifier(name, what);
  if (isReserved(name)) throw reservedName(name, what);
  return name;
}

export const isReserved = (name: string): boolean =>
  KEYWORDS.includes(name) || TAKEN.includes(name) || isBuiltIn(name);

export function checkComponentName(name: string): string {
  // JSX takes a lower-case name for an element. Scripts with no capitals are fine.
  if (!IDENTIFIER.test(name) || !/^[\p{Lu}\p{Lo}]/u.test(name))
    throw badComponentName(name, pascalCase(name));
  return checkVariable(name, "a component");
}

/** An action is only ever a key, so `delete` will do, but not what every object has. */
export function checkActionName(name: string): string {
  if (checkIdentifier(name, "an action") in {} || name === "then") throw reservedName(name, "an action");
  return name;
}

import { unknownCommand, unknownGenerator } from "../errors/cli.ts";
import { LiveError } from "../errors.ts";
import { generateComponent } from "./component/index.ts";
import { generateForm } from "./form.ts";
import { COMPONENT_HELP, FORM_HELP, HELP, NEW_HELP } from "./help.ts";
import { newApp } from "./new/index.ts";
import { ownManifest } from "./own-package.ts";

/** Runs a command line. A refusal becomes its message; a fault of ours is thrown, with its stack. */
export function run(args: string[], cwd: string): { status: number; output: string } {
  try {
    return { status: 0, output: dispatch(args, cwd) };
  } catch (error) {
    const isSystemError = error instanceof Error && "syscall" in error;
    if (error instanceof LiveError || isSystemError) return { status: 1, output: error.message };
    throw error;
  }
}

function dispatch(args: string[], cwd: string): string {
  if (args[0] === "help") return dispatch([...args.slice(1), "--help"], cwd);
  const [command, ...rest] = args;
  const wantsHelp = args.includes("--help") || args.includes("-h");
  if (command === "--version" || command === "-v") return ownManifest().version;
  if (command === "new") return wantsHelp ? NEW_HELP : newApp(rest, cwd);
  if (command === "generate" || command === "g") {
    const [generator, ...given] = rest;
    if (generator === "component") return wantsHelp ? COMPONENT_HELP : generateComponent(given, cwd);
    if (generator === "form") return wantsHelp ? FORM_HELP : generateForm(given, cwd);
    if (!wantsHelp) throw unknownGenerator(generator);
  }
  if (command === undefined || wantsHelp) return HELP;
  throw unknownCommand(command);
}

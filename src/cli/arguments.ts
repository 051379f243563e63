import { type ParseArgsConfig, parseArgs } from "node:util";
import { badUsage } from "../errors/cli.ts";

type Options = NonNullable<ParseArgsConfig["options"]>;
type Parsed<O extends Options> = ReturnType<typeof parseArgs<{ options: O; allowPositionals: true }>>;

export const WRITE_OPTIONS = {
  force: { type: "boolean" },
  "dry-run": { type: "boolean" },
} as const;

export const GENERATOR_OPTIONS = {
  ...WRITE_OPTIONS,
  dir: { type: "string" },
  "no-test": { type: "boolean" },
  "no-preview": { type: "boolean" },
} as const;

export type WriteFlags = Parsed<typeof WRITE_OPTIONS>["values"];
export type GeneratorFlags = Parsed<typeof GENERATOR_OPTIONS>["values"];

export function parse<O extends Options>(command: string, args: string[], options: O): Parsed<O> {
  try {
    return parseArgs({ args, options, allowPositionals: true });
  } catch (error) {
    // Node's later sentences are advice on arguments that start with a dash.
    throw badUsage(command, (error as Error).message.replace(/\.(\s.*)?$/s, ""));
  }
}

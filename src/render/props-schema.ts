import { core, type ZodType } from "zod";
import { asyncPropsSchema, badProps } from "../errors.ts";
import type { Values } from "../protocol.ts";

const LONGEST_VALUE = 60;

/** Checks and defaults the props that the schema names. The others pass through. */
export function applyPropsSchema(name: string, schema: ZodType, props: Values): Values {
  const result = parse(name, schema, props);
  if (result.success) return { ...props, ...(result.data as Values) };
  throw badProps(name, `${result.error.issues.map((issue) => describe(issue, props)).join("; ")}.`);
}

function parse(name: string, schema: ZodType, props: Values): ReturnType<ZodType["safeParse"]> {
  try {
    return schema.safeParse(props);
  } catch (error) {
    throw error instanceof core.$ZodAsyncError ? asyncPropsSchema(name) : error;
  }
}

function describe(issue: core.$ZodIssue, props: Values): string {
  const message = issue.message.replace(/\.$/, "");
  if (issue.path.length === 0) return message;
  const prop = `"${issue.path.map(String).join(".")}"`;
  const value = issue.path.reduce<unknown>((outer, key) => (outer as Values | null)?.[key as string], props);
  const choices = choicesOf(issue)?.map(show).join(", ");
  if (value === undefined && issue.code !== "custom") {
    return `${prop} is required${choices ? `, and must be one of ${choices}` : ""}`;
  }
  return choices ? `${prop} must be one of ${choices}, not ${show(value)}` : `${prop}: ${message}`;
}

/** The values of an enum, a literal, or a union that holds nothing else. */
function choicesOf(issue: core.$ZodIssue): readonly unknown[] | undefined {
  if (issue.code === "invalid_value") return issue.values;
  if (issue.code !== "invalid_union") return undefined;
  if (issue.errors.length === 0) return (issue as { options?: unknown[] }).options;
  const lists = issue.errors.flat().map((inner) => (inner.path.length ? undefined : choicesOf(inner)));
  return lists.includes(undefined) ? undefined : lists.flat();
}

function show(value: unknown): string {
  if (typeof value === "function") return "a function";
  if (typeof value === "object" && value !== null) return Array.isArray(value) ? "an array" : "an object";
  if (typeof value !== "string") return String(value);
  return JSON.stringify(value.length > LONGEST_VALUE ? `${value.slice(0, LONGEST_VALUE)}…` : value);
}

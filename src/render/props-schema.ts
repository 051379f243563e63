import type { ZodType } from "zod";
import { badProps } from "../errors.ts";
import type { Values } from "../protocol.ts";

/** Checks and defaults the props that the schema names. The others pass through. */
export function applyPropsSchema(name: string, schema: ZodType, props: Values): Values {
  const result = schema.safeParse(props);
  if (result.success) return { ...props, ...(result.data as Values) };
  const faults = result.error.issues.map(({ path, message }) => `"${path.join(".")}": ${message}`);
  throw badProps(name, `${faults.join("; ")}.`);
}

import type { ZodObject, ZodType } from "zod";
import type { Renderer } from "../render/renderer.ts";
import type { Field, Outcome } from "./decode/index.ts";
import { pathOf } from "./decode/names.ts";

/** A control whose name is misspelt gets "Fill in this field", whatever is typed in it. */
export function checkNames(
  renderer: Renderer,
  action: string,
  schema: ZodType | undefined,
  fields: readonly Field[],
  outcome: Outcome,
): void {
  const shape = (schema as ZodObject | undefined)?.shape;
  if (!renderer.development || !shape || outcome.run || !outcome.failed) return;
  const sent = fields.map(([name]) => name).filter((name) => !name.startsWith("_"));
  const keys = sent.map((name) => pathOf(name)[0] ?? "");
  const stray = keys.find((key) => !Object.hasOwn(shape, key));
  const missing = outcome.form.errors.find(({ field }) => field && !keys.includes(pathOf(field)[0] ?? ""));
  if (stray === undefined || !missing) return;
  renderer.warn(
    `${action} needs "${missing.field}", which was not sent, and got ${JSON.stringify(stray)}, which its schema lacks. Check the control's name.`,
  );
}

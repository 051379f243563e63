import type { ZodType } from "zod";
import { type Field, type Input, readInput } from "./index.ts";

export type Sent = Record<string, string | File | (string | File)[]>;

export const fieldsOf = (sent: Sent): Field[] =>
  Object.entries(sent).flatMap(([name, values]) => [values].flat().map((value): Field => [name, value]));

/** A whole form's params, or `{ errors }` with each field's first message. */
export async function read(schema: ZodType, sent: Sent, input: Partial<Input> = {}) {
  const outcome = await readInput(
    schema,
    { fields: fieldsOf(sent), whole: true, scripted: true, ...input },
    undefined,
  );
  if (outcome.run) return outcome.params;
  return {
    errors: Object.fromEntries(outcome.form.errors.toReversed().map((e) => [e.field ?? "", e.message])),
  };
}

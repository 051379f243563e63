import type { Context } from "hono";
import { HTTPException } from "hono/http-exception";
import type { ContentfulStatusCode } from "hono/utils/http-status";
import type { output, ZodType } from "zod";
import { notAForm } from "../errors/forms.ts";
import { LiveError } from "../errors.ts";
import { canonical, type Field } from "../http/decode/names.ts";
import { type FieldError, parse } from "../http/decode/parse.ts";
import { echoOf } from "../http/decode/state.ts";

/** Messages by field name. Those about the whole form are under `""`. */
export type Errors = Readonly<Record<string, string | readonly string[] | undefined>>;

/** What `parseForm` read. It has `data` when the form passed its schema. */
export type ParsedForm<Data> = {
  /** What was typed, by field name, without passwords or files. */
  values: Record<string, string[]>;
  /** Messages by field name. Those about the whole form are under `""`. */
  errors: Record<string, string[]>;
} & ({ success: true; data: Data } | { success: false; data?: undefined });

// Callers get plain strings, while `form()` can still find the keys that translate them.
const origins = new WeakMap<readonly string[], FieldError[]>();

export function listErrors(errors: Errors = {}): FieldError[] {
  return Object.entries(errors).flatMap(([name, messages = []]) => {
    const known = typeof messages === "string" ? undefined : origins.get(messages);
    return [messages].flat().map((message, index) => ({
      ...(known?.[index]?.message === message && known[index]),
      field: canonical(name) || undefined,
      message,
    }));
  });
}

function byField(errors: FieldError[]): Record<string, string[]> {
  const fields = new Map<string, FieldError[]>();
  for (const error of errors)
    fields.set(error.field ?? "", [...(fields.get(error.field ?? "") ?? []), error]);
  return Object.fromEntries(
    [...fields].map(([field, own]) => {
      const messages = own.map((error) => error.message);
      origins.set(messages, own);
      return [field, messages];
    }),
  );
}

async function fieldsOf({ req }: Context): Promise<Field[]> {
  if (req.method === "GET" || req.method === "HEAD") return [...new URL(req.url).searchParams];
  try {
    return [...(await req.formData())];
  } catch (cause) {
    // Anything else, such as the error of a body limit, is its owner's to answer.
    throw cause instanceof TypeError ? notAForm(cause) : cause;
  }
}

/**
 * Reads a form in an ordinary route, as an action would. For a GET it reads the query string.
 *
 * ```tsx
 * const result = await parseForm(c, Signup);
 * if (!result.success) return live.render(c, <Page values={result.values} errors={result.errors} />, 422);
 * ```
 */
export async function parseForm<Schema extends ZodType>(
  c: Context,
  schema: Schema,
): Promise<ParsedForm<output<Schema>>> {
  try {
    const parsed = await parse(schema, { fields: await fieldsOf(c), whole: true });
    const echo = { values: echoOf(parsed), errors: byField(parsed.errors) };
    if (parsed.errors.length > 0) return { success: false, ...echo };
    return { success: true, data: parsed.data as output<Schema>, ...echo };
  } catch (error) {
    if (!(error instanceof LiveError) || error.status === undefined) throw error;
    throw new HTTPException(error.status as ContentfulStatusCode, { message: error.message, cause: error });
  }
}

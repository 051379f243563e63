import type { Context } from "hono";
import { badRequest, type LiveError, overLimit } from "../errors.ts";
import type { Limits } from "./limits.ts";

const declaredLength = (c: Context): number =>
  c.req.header("transfer-encoding") ? Number.NaN : Number(c.req.header("content-length"));

const cutShort = (): LiveError => badRequest("its body was cut short");

/** Refuses a body as soon as it is known to be too large: by its declared length, or while it arrives. */
async function readBytes(
  c: Context,
  most: number,
  refusal: () => LiveError,
): Promise<Uint8Array<ArrayBuffer>> {
  const declared = declaredLength(c);
  if (declared > most) throw refusal();
  const chunks: Uint8Array[] = [];
  let size = 0;
  try {
    // Earlier middleware may have read the body, which Hono then keeps.
    if (declared >= 0 || c.req.raw.bodyUsed) {
      const bytes = new Uint8Array(await c.req.arrayBuffer());
      if (bytes.length <= most) return bytes;
      size = bytes.length;
    } else {
      const reader = c.req.raw.body?.getReader();
      for (let next = await reader?.read(); next?.value; next = await reader?.read()) {
        size += next.value.length;
        if (size > most) break;
        chunks.push(next.value);
      }
    }
  } catch {
    throw cutShort();
  }
  if (size > most) throw refusal();
  return Buffer.concat(chunks);
}

export const isMultipart = (c: Context): boolean => /^multipart\//i.test(c.req.header("content-type") ?? "");

/** Far beyond any real input, and far below what would overflow the stack of code that walks it. */
const MOST_DEPTH = 64;

/** Text with fewer can't be too deep, and need not be walked. */
const MANY_BRACKETS = new RegExp(`^(?:[^[{]*[[{]){${MOST_DEPTH}}`);

function isTooDeep(value: unknown, depth: number): boolean {
  if (typeof value !== "object" || value === null) return false;
  return depth > MOST_DEPTH || Object.values(value).some((item) => isTooDeep(item, depth + 1));
}

export function parseJson(text: unknown): unknown {
  let value: unknown;
  try {
    value = JSON.parse(text as string);
  } catch {
    throw badRequest("its body is not JSON");
  }
  if (MANY_BRACKETS.test(text as string) && isTooDeep(value, 1))
    throw badRequest(`its body is nested more than ${MOST_DEPTH} deep`);
  return value;
}

const decoder = new TextDecoder();

export function readJson(c: Context, { bodyBytes }: Limits): Promise<unknown> {
  const refusal = (): LiveError => overLimit("bodyBytes", bodyBytes, 413);
  if (!(declaredLength(c) <= bodyBytes))
    return readBytes(c, bodyBytes, refusal).then((bytes) => parseJson(decoder.decode(bytes)));
  // What browsers send. As text it needs no buffer of its own.
  return c.req.text().then(
    (text) => {
      if (Buffer.byteLength(text) > bodyBytes) throw refusal();
      return parseJson(text);
    },
    () => Promise.reject(cutShort()),
  );
}

export async function readFormData(c: Context, { bodyBytes, uploadBytes }: Limits): Promise<FormData> {
  const tooMuchText = (): LiveError => overLimit("bodyBytes", bodyBytes, 413);
  const tooManyFiles = (): LiveError => overLimit("uploadBytes", uploadBytes, 413);
  // Once earlier middleware has parsed a form, Hono's bytes for it have another boundary than its header.
  const parsed = c.req.raw.bodyUsed;
  const bytes = isMultipart(c)
    ? await readBytes(c, bodyBytes + uploadBytes, tooManyFiles)
    : await readBytes(c, bodyBytes, tooMuchText);
  const headers = { "content-type": c.req.header("content-type") ?? "" };
  const form = await (parsed ? c.req : new Response(bytes, { headers })).formData().catch(() => {
    throw badRequest("its body is not a form");
  });
  let fileBytes = 0;
  for (const [, value] of form) if (typeof value !== "string") fileBytes += value.size;
  if (fileBytes > uploadBytes) throw tooManyFiles();
  if (bytes.length - fileBytes > bodyBytes) throw tooMuchText();
  return form;
}

import type { Context } from "hono";
import { badRequest, type LiveError, overLimit } from "../errors.ts";
import type { Limits } from "./limits.ts";

/** Refuses a body as soon as it is known to be too large: by its declared length, or while it arrives. */
async function readBytes(
  c: Context,
  most: number,
  refusal: () => LiveError,
): Promise<Uint8Array<ArrayBuffer>> {
  const declared = c.req.header("transfer-encoding") ? Number.NaN : Number(c.req.header("content-length"));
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
    throw badRequest("its body was cut short");
  }
  if (size > most) throw refusal();
  return Buffer.concat(chunks);
}

export const isMultipart = (c: Context): boolean => /^multipart\//i.test(c.req.header("content-type") ?? "");

/** Far beyond any real input, and far below what would overflow the stack of code that walks it. */
const MOST_DEPTH = 64;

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
  if (isTooDeep(value, 1)) throw badRequest(`its body is nested more than ${MOST_DEPTH} deep`);
  return value;
}

const decoder = new TextDecoder();

export async function readJson(c: Context, { bodyBytes }: Limits): Promise<unknown> {
  return parseJson(
    decoder.decode(await readBytes(c, bodyBytes, () => overLimit("bodyBytes", bodyBytes, 413))),
  );
}

export async function readFormData(c: Context, { bodyBytes, uploadBytes }: Limits): Promise<FormData> {
  const tooMuchText = (): LiveError => overLimit("bodyBytes", bodyBytes, 413);
  const tooManyFiles = (): LiveError => overLimit("uploadBytes", uploadBytes, 413);
  const bytes = isMultipart(c)
    ? await readBytes(c, bodyBytes + uploadBytes, tooManyFiles)
    : await readBytes(c, bodyBytes, tooMuchText);
  const headers = { "content-type": c.req.header("content-type") ?? "" };
  const form = await new Response(bytes, { headers }).formData().catch(() => {
    throw badRequest("its body is not a form");
  });
  let fileBytes = 0;
  for (const [, value] of form) if (typeof value !== "string") fileBytes += value.size;
  if (fileBytes > uploadBytes) throw tooManyFiles();
  if (bytes.length - fileBytes > bodyBytes) throw tooMuchText();
  return form;
}

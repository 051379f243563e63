import { promisify } from "node:util";
import { brotliCompress, gzip } from "node:zlib";
import type { Context } from "hono";
import { assetText } from "../component/assets.ts";
import { notFound } from "../errors.ts";

/** The best first. */
const ENCODINGS = { br: promisify(brotliCompress), gzip: promisify(gzip) };

type Encoding = keyof typeof ENCODINGS;

/** Below this, compressing saves less than a packet. */
const SMALL = 1024;

const compressed = new Map<string, Promise<Buffer<ArrayBuffer>>>();

function encodingFor(c: Context): Encoding | undefined {
  const accepted = (c.req.header("accept-encoding") ?? "")
    .split(",")
    .filter((item) => !/;\s*q=0(\.0*)?\s*$/i.test(item))
    .map((item) => item.split(";")[0]?.trim().toLowerCase());
  return (Object.keys(ENCODINGS) as Encoding[]).find((encoding) => accepted.includes(encoding));
}

/** Serves the client, or a component's stylesheet or script. Each is compressed once, whatever is in front of the app. */
export async function assetRoute(c: Context, name: string): Promise<Response> {
  const text = assetText(name);
  if (text === undefined) throw notFound();
  const headers = {
    "content-type": `text/${name.endsWith(".css") ? "css" : "javascript"}; charset=utf-8`,
    "cache-control": "public, max-age=31536000, immutable",
    "x-content-type-options": "nosniff",
  };
  c.header("vary", "accept-encoding", { append: true });
  const encoding = text.length < SMALL ? undefined : encodingFor(c);
  if (!encoding) return c.body(text, 200, headers);
  const bytes = compressed.get(name + encoding) ?? ENCODINGS[encoding](text);
  compressed.set(name + encoding, bytes);
  return c.body(await bytes, 200, { ...headers, "content-encoding": encoding });
}

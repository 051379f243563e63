import { brotliDecompressSync, gunzipSync, gzipSync } from "node:zlib";
import { compress } from "hono/compress";
import { expect, test } from "vitest";
import { createApp } from "../../test/support/app.tsx";
import { CLIENT } from "./client.generated.ts";

/** As docs/performance.md gives it. Raise both only for something that is worth its bytes to every page. */
const RECORDED_GZIP_BYTES = 22_500;

test("the client has not outgrown its recorded size", () => {
  expect(gzipSync(CLIENT).length).toBeLessThanOrEqual(RECORDED_GZIP_BYTES);
});

test.each([
  ["gzip, deflate, br, zstd", "br", brotliDecompressSync],
  ["GZIP;q=0.5, br;q=0", "gzip", gunzipSync],
  ["identity", null, (bytes) => bytes],
])(
  "with Accept-Encoding %j the client is sent as %s, and only compressed once",
  async (accepted, encoding, decode) => {
    const { app } = createApp({ setup: (app) => app.use(compress()) });
    const [, path] = /<script src="([^"]+)"/.exec(await (await app.request("/")).text());
    const response = await app.request(path, { headers: { "accept-encoding": accepted } });
    expect(response.headers.get("content-encoding")).toBe(encoding);
    expect(response.headers.get("vary")).toMatch(/accept-encoding/i);
    expect(decode(Buffer.from(await response.arrayBuffer())).toString()).toBe(CLIENT);
  },
);

import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { build as esbuild } from "esbuild";
import { Hono } from "hono";
import { createLive, LiveScript } from "hono-live";
import type { ComponentChildren } from "preact";
import { build as vite } from "vite";
import { expect, onTestFinished, test } from "vitest";
import { CLIENT } from "../../../src/http/client.generated.ts";
import { createApp, SECRET } from "../../support/app.tsx";
import { idle, listen, text } from "../harness.ts";
import { inChromium } from "../patching/chromium.fixture.ts";
import { serveFiles } from "../patching/stage.fixture.tsx";
import { assetCases } from "./cases.fixture.tsx";
import { Badge, Card, colorOf, logged, Probe } from "./parts.fixture.tsx";

const visit = inChromium();

assetCases(visit);

test("an asset is cached for good, and a name that is not one is a 404", async () => {
  const { app } = createApp({});
  const { headers } = await app.request(`/_live/assets/${Card.css.name}`);
  expect([headers.get("content-type"), headers.get("cache-control")]).toEqual([
    "text/css; charset=utf-8",
    "public, max-age=31536000, immutable",
  ]);
  expect((await app.request("/_live/assets/card.css")).status).toBe(404);
});

/** Loads a page whose middleware is not at the default path, and has a patch bring in a style and a script. */
async function expectAssetsToWork(policy: string, head: ComponentChildren, files = {}) {
  let later = false;
  function Panel() {
    return <Card>{later && <Probe name="a" children={<Badge />} />}</Card>;
  }
  Panel.broadcasts = { stream: () => "panel" };
  const live = createLive({ secret: SECRET, components: { Panel } });
  onTestFinished(() => live.close());
  const app = new Hono().get("/favicon.ico", (c) => c.body(null, 204));
  serveFiles(app, files);
  app.use(live.middleware({ path: "/elsewhere" }));
  app.get("/", (c) => {
    c.header("content-security-policy", policy);
    return live.render(
      c,
      <html lang="en">
        <head>{head}</head>
        <body>
          <Panel />
        </body>
      </html>,
    );
  });
  const page = await visit((await listen(app)).url);
  await idle(page);
  expect(await colorOf(page, "section")).toBe("rgb(0, 0, 1)");
  later = true;
  await live.broadcast("panel");
  await text(page, "section").toBe("New");
  await logged(page).toEqual(["loaded", "start a"]);
  expect([await colorOf(page, "b"), live.stats().streams]).toEqual(["rgb(0, 0, 2)", 1]);
}

test("a nonce is enough for the client, scripts and styles", () =>
  expectAssetsToWork(
    "default-src 'self'; script-src 'nonce-abc'; style-src 'nonce-abc'",
    <LiveScript nonce="abc" />,
  ));

const bundlers = {
  async vite(root: string) {
    const input = join(root, "main.js");
    const { output } = await vite({
      root,
      configFile: false,
      logLevel: "error",
      build: { write: false, rolldownOptions: { input } },
    });
    return output[0].code;
  },
  async esbuild(root: string) {
    const entryPoints = [join(root, "main.js")];
    const { outputFiles } = await esbuild({ entryPoints, bundle: true, write: false, format: "esm" });
    return outputFiles[0].text;
  },
};

/** An app's entry, bundled against this package's own `exports` and client. */
async function bundleWith(bundler: keyof typeof bundlers) {
  const root = mkdtempSync(join(tmpdir(), "hono-live-"));
  onTestFinished(() => rmSync(root, { recursive: true }));
  const installed = join(root, "node_modules/hono-live");
  mkdirSync(join(installed, "dist"), { recursive: true });
  const manifest = await import("../../../package.json", { with: { type: "json" } });
  writeFileSync(join(installed, "package.json"), JSON.stringify(manifest.default));
  writeFileSync(join(installed, "dist/client.js"), CLIENT);
  writeFileSync(join(root, "main.js"), 'import "hono-live/client";');
  return { "/main.js": await bundlers[bundler](root) };
}

test("hono-live/client works through Vite", async () =>
  expectAssetsToWork(
    "default-src 'self'",
    <script type="module" src="/main.js" />,
    await bundleWith("vite"),
  ));

test("hono-live/client works through esbuild, with a nonce", async () =>
  expectAssetsToWork(
    "default-src 'self'; script-src 'nonce-abc'",
    <script type="module" src="/main.js" nonce="abc" />,
    await bundleWith("esbuild"),
  ));

test("a second copy of the client does nothing", () =>
  expectAssetsToWork("default-src 'self'", [<LiveScript />, <script type="module" src="/main.js" />], {
    "/main.js": CLIENT,
  }));

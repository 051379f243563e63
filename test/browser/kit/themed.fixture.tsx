import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import type { Hono } from "hono";
import type { Page } from "playwright-core";
import { expect } from "vitest";
import { SCRIPT_ATTRIBUTE } from "../../../src/protocol.ts";
import { type AppOptions, createApp } from "../../support/app.tsx";
import { listen, type OpenOptions, open } from "../harness.ts";

const theme = execFileSync("node_modules/.bin/tailwindcss", ["--input", "demo/ui/theme.css"], {
  encoding: "utf8",
  stdio: "pipe",
});

export function serveTheme(app: Hono) {
  app.get("/app.css", (c) => c.body(theme, 200, { "content-type": "text/css" }));
  app.get("/sample-avatar.svg", (c) =>
    c.body(readFileSync("demo/public/sample-avatar.svg", "utf8"), 200, { "content-type": "image/svg+xml" }),
  );
}

/** Opens an app that has the demo's stylesheet, once its components' scripts have run. */
export async function openThemed(
  options: AppOptions,
  { path = "", ...browser }: OpenOptions & { path?: string } = {},
) {
  const head = <link rel="stylesheet" href="/app.css" />;
  const { app, ...rest } = createApp({ head, setup: serveTheme, ...options });
  const { url } = await listen(app);
  const page = await open(url + path, browser);
  await scriptsLoaded(page);
  return { page, url, ...rest };
}

export async function scriptsLoaded(page: Page) {
  // As text, because Vitest rewrites each import() that it sees.
  await page.evaluate(`Promise.all([...document.querySelectorAll("[${SCRIPT_ATTRIBUTE}]")]
    .flatMap((root) => root.getAttribute("${SCRIPT_ATTRIBUTE}").split(" "))
    .map((name) => import("/_live/assets/" + name))).then(() => {})`);
}

/** `await focused(page).toBe("Save")` waits until the element with that label or text has focus. */
export const focused = (page: Page) =>
  expect.poll(() =>
    page.evaluate(() => document.activeElement.ariaLabel ?? document.activeElement.textContent.trim()),
  );

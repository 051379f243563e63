import type { Hono } from "hono";
import type { Page } from "playwright-core";
import type { ComponentChildren } from "preact";
import { expect, onTestFinished } from "vitest";
import { createApp } from "../../support/app.tsx";
import { idle, listen } from "../harness.ts";

/** Loads a URL in the browser under test. The cases use only what Playwright's and Puppeteer's pages share. */
export type Visit = (url: string) => Promise<Page>;

export interface StageOptions {
  components?: object;
  /** Goes around the live component, outside it. */
  around?: (stage: ComponentChildren) => ComponentChildren;
  head?: ComponentChildren;
  /** Files by path, such as scripts for `head`. */
  files?: Record<string, string>;
  setup?: (app: Hono) => unknown;
  inlineStyles?: boolean;
}

export function serveFiles(app: Hono, files: Record<string, string>) {
  for (const [path, text] of Object.entries(files)) {
    const type = { js: "javascript", css: "css" }[path.split(".").at(-1)] ?? "html";
    app.get(path, (c) => c.body(text, 200, { "content-type": `text/${type}; charset=utf-8` }));
  }
}

/** A page with one live component, which renders whatever was last given to `show`. */
export async function stage(visit: Visit, first: ComponentChildren, options: StageOptions = {}) {
  const { around = (inner) => inner, files = {} } = options;
  let current = first;
  let shown = first;
  let turn = 0;
  function Stage() {
    shown = current;
    return current;
  }
  function Turn() {
    return <footer id="turn" data-turn={turn} hidden />;
  }
  Stage.broadcasts = { stream: () => "stage" };
  Turn.broadcasts = Stage.broadcasts;
  const { app, live, errors } = createApp({
    components: { Stage, Turn, ...options.components },
    head: options.head,
    page: () => [around(<Stage />), <Turn />],
    setup(app) {
      if (options.inlineStyles)
        app.use((c, next) => {
          c.header("content-security-policy", "default-src 'self'; style-src 'self' 'unsafe-inline'");
          return next();
        });
      serveFiles(app, files);
      options.setup?.(app);
    },
  });
  const { url } = await listen(app);
  const page = await visit(url);
  await idle(page);
  onTestFinished(() => expect(errors).toEqual([]));

  /** Resolves once the patch is in the page, even while an action is waiting for its answer. */
  const show = async (jsx: ComponentChildren) => {
    current = jsx;
    const wanted = String(++turn);
    await live.broadcast("stage");
    await expect.poll(() => page.$eval("#turn", (tag) => tag.dataset.turn), { interval: 5 }).toBe(wanted);
    expect(shown).toBe(jsx);
  };
  /** The page's elements for these selectors, remembered for `expectSame`. */
  const remember = (...selectors: string[]) =>
    page.evaluate((all) => {
      window.remembered = all.map((selector) => [selector, document.querySelector(selector)]);
    }, selectors);
  const expectSame = async () => {
    const replaced = await page.evaluate(() =>
      window.remembered
        .filter(([selector, element]) => !element || element !== document.querySelector(selector))
        .map(([selector]) => selector),
    );
    expect(replaced).toEqual([]);
  };
  const html = (selector = "main > *") =>
    page.$eval(selector, (element) => element.outerHTML.replace(/ data-live-(id|key|on)="[^"]*"/g, ""));
  /** Every control's value by name, as a form would send it. */
  const fields = () =>
    page.$eval("form", (form) =>
      [...new FormData(form)].map(([name, value]) => `${name}=${value.name ?? value}`).join("&"),
    );
  return { page, live, url, show, remember, expectSame, html, fields };
}

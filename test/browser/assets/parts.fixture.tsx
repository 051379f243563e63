import { css, script } from "hono-live";
import type { Page } from "playwright-core";
import { expect } from "vitest";

export function Card({ children = null }) {
  return <section>{children}</section>;
}
Card.css = css(new URL("./card.css", import.meta.url));

export async function Badge() {
  return <b>New</b>;
}
Badge.css = css`b { color: rgb(0, 0, 2) }`;

export function Probe({ name, children = null }) {
  return <div title={name}>{children}</div>;
}
Probe.script = script(new URL("./probe.client.js", import.meta.url));

export const colorOf = (page: Page, selector: string) =>
  page.$eval(selector, (element) => getComputedStyle(element).color);

/** What the probes have logged. */
export const logged = (page: Page) => expect.poll(() => page.evaluate(() => window.lines));

/** Notes in `window.colors` the colour that each `b` has at the moment that it enters the page. */
export const watchColors = (page: Page) =>
  page.evaluate(() => {
    window.colors = [];
    const seen = new Set(document.querySelectorAll("b"));
    new MutationObserver(() => {
      for (const element of document.querySelectorAll("b")) {
        if (!seen.has(element)) window.colors.push(getComputedStyle(element).color);
        seen.add(element);
      }
    }).observe(document.body, { childList: true, subtree: true });
  });

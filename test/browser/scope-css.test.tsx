import type { Browser, Page } from "playwright-core";
import { afterAll, beforeAll, expect, test } from "vitest";
import { scopeCss } from "../../src/component/scope-css.ts";
import { launchChromium } from "./chromium.ts";

let browser: Browser;
let page: Page;
beforeAll(async () => {
  browser = await launchChromium();
  page = await browser.newPage();
});
afterAll(() => browser.close());

const BODY = `<div class="dark" id="page">
  <section class="card" id="root" data-live-css="Frame Card">
    <h2 id="title"></h2>
    <div id="box"><h2 id="deep"></h2></div>
    <section class="card" id="child" data-live-css="Badge"><h2 id="child-title"></h2></section>
  </section>
  <section class="card" id="other"><h2 id="other-title"></h2></section>
</div>`;

const show = (...sheets) => page.setContent(sheets.map((css) => `<style>${css}</style>`).join("") + BODY);
const marked = (pseudo = null) =>
  page.$$eval(
    "[id]",
    (all, pseudo) => all.filter((one) => getComputedStyle(one, pseudo).order === "1").map((one) => one.id),
    pseudo,
  );

test.each([
  [".card { order: 1 }", ["root"]],
  ["h2 { order: 1 }", ["title", "deep"]],
  ["* { order: 1 }", ["root", "title", "box", "deep"]],
  [":scope { order: 1 }", ["root"]],
  ["& { order: 1 }", ["root"]],
  ["order: 1", ["root"]],
  ["> h2 { order: 1 }", ["title"]],
  [".card > h2 { order: 1 }", ["title"]],
  [".card { > h2 { order: 1 } }", ["title"]],
  [".dark .card { order: 1 }", ["root"]],
  [".dark & { order: 1 }", ["root"]],
  [".dark { h2 { order: 1 } }", ["title", "deep"]],
  [".card { .dark & { order: 1 } }", ["root"]],
  [".light .card, .dark { order: 1 }", []],
  ["@media screen { @supports (top: 0) { order: 1; #box { order: 1 } } }", ["root", "box"]],
  ["container-type: inline-size; @container (width > 1px) { h2 { order: 1 } }", ["title", "deep"]],
  ["animation: mark 1s paused; @keyframes mark { from, to { order: 1 } }", ["root"]],
  ['@property --n { syntax: "<integer>"; inherits: false; initial-value: 1 } order: var(--n)', ["root"]],
])("%s styles %j", async (css, ids) => {
  await show(scopeCss(css, "Card"));
  expect(await marked()).toEqual(ids);
});

test("a pseudo-element of the root is styled", async () => {
  await show(scopeCss('.card::before { content: ""; order: 1 }', "Card"));
  expect(await marked("::before")).toEqual(["root"]);
});

test("it outranks Tailwind's reset and yields to its utilities, whichever sheet is first", async () => {
  const tailwind = `@layer theme, base, components, utilities;
    @layer base { #title { order: 2 } } @layer utilities { :where(#deep) { order: 3 } }`;
  const ours = scopeCss("h2 { order: 1 }", "Card");
  await show(tailwind, ours);
  expect(await marked()).toEqual(["title"]);
  await show(ours, tailwind);
  expect(await marked()).toEqual(["title"]);
});

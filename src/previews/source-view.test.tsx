import { renderToString } from "preact-render-to-string";
import { expect, test } from "vitest";
import { INSTANCE_ATTRIBUTE, LIVE_FIELD } from "../protocol.ts";
import { lines, SourceView } from "./source-view.tsx";

const format = (html) => lines(html).map(({ depth, pieces }) => "  ".repeat(depth) + pieces.join(""));

test("elements are indented, and one that holds only text stays on a line", () => {
  expect(format('<ul title="a > b"><!--live x--><li>One</li><li><br/>Two<i></i></li></ul>')).toEqual([
    '<ul title="a > b">',
    "  <li>One</li>",
    "  <li>",
    "    <br/>",
    "    Two",
    "    <i></i>",
    "  </li>",
    "</ul>",
  ]);
});

test("text whose spacing matters is left as it is", () => {
  expect(format("<div><pre> a\n <b>b</b></pre></div>")).toEqual([
    "<div>",
    "  <pre> a\n <b>b</b></pre>",
    "</div>",
  ]);
});

test("the HTML is shown as text", () => {
  const shown = renderToString(<SourceView html={'<img src="x"/><script>alert(1)</script>'} />);
  expect(shown).not.toMatch(/<img|<script/);
  expect(shown).toContain("&lt;img");
});

test("tokens and instance ids are left out", () => {
  const html = `<form ${INSTANCE_ATTRIBUTE}="a,b" id="f"><input type="hidden" name="${LIVE_FIELD}" value="c"/></form>`;
  expect(lines(html)).toEqual([{ depth: 0, pieces: ['<form id="f">', "</form>"] }]);
});

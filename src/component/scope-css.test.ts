import { expect, test } from "vitest";
import { scopeCss } from "./scope-css.ts";

const SCOPE = '@scope ([data-live-css~="Card"]) to ([data-live-css]) {\n';
const inside = (css) => scopeCss(css, "Card").split(SCOPE)[1].slice(0, -"\n}\n}\n".length);
const outside = (css) => scopeCss(css, "Card").split("@layer components {")[0].trim().split("\n");

test.each([
  ["li {}", "li:where(:scope, *) {}"],
  ["a, b > c {}", "a:where(:scope, *), b > c:where(:scope, *) {}"],
  ["a:hover::after {}", "a:hover:where(:scope, *)::after {}"],
  ["a:BEFORE {}", "a:where(:scope, *):BEFORE {}"],
  ["::selection {}", ":where(:scope, *)::selection {}"],
  [":is(a, b) {}", ":is(a, b):where(:scope, *) {}"],
  ['[title="a, ::b {"] {}', '[title="a, ::b {"]:where(:scope, *) {}'],
  [".md\\:after {}", ".md\\:after:where(:scope, *) {}"],
  [":scope > a, &:hover, > b {}", ":scope > a, &:hover, > b {}"],
  ["a { b { top: 0 } }", "a:where(:scope, *) { b { top: 0 } }"],
  ["top: 0", ":where(:scope) { top: 0; }"],
  ["--x: { a: b };", ":where(:scope) { --x: { a: b }; }"],
  ["/* } */ a/* , */.b {}", "a.b:where(:scope, *) {}"],
  ["margin: 1px/* x */2px", ":where(:scope) { margin: 1px/**/2px; }"],
  ['content: "/* ; */"', ':where(:scope) { content: "/* ; */"; }'],
  ["mask: url(data:a;b,/*})", ":where(:scope) { mask: url(data:a;b,/*}); }"],
  ["@media print { top: 0 }", "@media print {\n:where(:scope) { top: 0; }\n}"],
])("%s becomes %s", (source, expected) => {
  expect(inside(source)).toBe(expected);
});

test("rules that define a name move out of the scope with their conditions, after the imports", () => {
  const css = `@charset "utf-8"; @media print { @keyframes spin { to { top: 0 } } }
    @font-face { font-family: A } @import "/a.css";`;
  expect(outside(css)).toEqual([
    "@layer properties, theme, base, components, utilities;",
    '@import "/a.css";',
    "@media print { @keyframes spin { to { top: 0 } } }",
    "@font-face { font-family: A }",
  ]);
});

test.each([
  ["a {}\n} b {}", "has a } on line 2 that has no match"],
  ["a {\n top: calc(1px }", "has a } on line 2 that has no match"],
  ["\n\na { top: 0", "has a { on line 3 that is never closed"],
  ["/* a", "has a /* on line 1 that is never closed"],
  ['a { content: "b }', 'has a " on line 1 that is never closed'],
])("malformed CSS %j names its line", (source, message) => {
  expect(() => scopeCss(source, "Card")).toThrow(`The CSS of Card ${message}`);
});

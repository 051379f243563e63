import fc from "fast-check";
import { h } from "preact";
import { expect, test } from "vitest";
import { createApp } from "../../test/support/app.tsx";
import { sender } from "../../test/support/wire.ts";
import { BLOCKED_URL, isScriptUrl } from "./safe-url.ts";

test("a script URL is neutralised in every attribute that would follow it, live or not", async () => {
  const url = " JaVa\tScript:alert(1)";
  const uses = [
    ["a", "href"],
    ["a", "HREF"],
    ["iframe", "src"],
    ["form", "action"],
    ["button", "formaction"],
    ["button", "formAction"],
    ["object", "data"],
    ["a", "xlinkHref"],
    ["a", "xlink:href"],
  ];
  const Links = () =>
    h(
      "p",
      null,
      ...uses.flatMap(([tag, name]) => [url, new URL(url)].map((value) => h(tag, { [name]: value }))),
    );
  const Live = () => <Links />;
  const { main } = await sender(
    createApp({ components: { Live }, page: () => [<Links />, <Live />] }).app,
  ).load();
  expect(main).not.toMatch(/alert/);
  expect(main.split(BLOCKED_URL)).toHaveLength(uses.length * 4 + 1);
});

test("it blocks exactly the URLs that a browser's parser reads as javascript:", () => {
  const noise = fc.constantFrom("", "", "", "", "", "", "\t", "\n", "\r", " ", "\0", "\x1f", "\u00a0", "/");
  const letters = [..."javascript:"].map((letter) => fc.constantFrom(letter, letter.toUpperCase()));
  const spelled = fc.tuple(fc.tuple(...letters), fc.array(fc.tuple(fc.nat(11), noise), { maxLength: 4 }));
  const url = spelled.map(([word, noises]) => {
    const parts = [...word, "1"];
    for (const [at, text] of noises) parts[at] = text + parts[at];
    return parts.join("");
  });
  const runs = (text) =>
    URL.canParse(text, "http://a") && new URL(text, "http://a").protocol === "javascript:";
  const property = fc.property(
    fc.oneof(url, fc.webUrl()),
    (text) => isScriptUrl("a", "href", text) === runs(text),
  );
  expect(fc.check(property, { seed: 3, numRuns: 2000 })).toMatchObject({ failed: false });
});

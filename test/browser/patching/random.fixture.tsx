import fc from "fast-check";
import { type ComponentChildren, h } from "preact";
import { expect, test } from "vitest";
import { stage, type Visit } from "./stage.fixture.tsx";

const RUNS = {
  seed: Number(process.env.SEED ?? 1),
  numRuns: Number(process.env.RUNS ?? 20),
  endOnFailure: true,
};

// Few values for each choice, so that two random trees have much in common.
const word = fc.constantFrom("a", "b", "a b", "\nc\r\n", "<&\0");
const attributes = fc.record(
  {
    key: fc.constantFrom(1, 2, 3),
    id: fc.constantFrom("x", "y", "z"),
    class: word,
    title: word,
    hidden: fc.boolean(),
  },
  { requiredKeys: [] },
);
const mostlyBare = fc.oneof({ arbitrary: fc.constant({}), weight: 2 }, attributes);
const name = fc.constantFrom("p", "q");
const element = (tag, props, children: fc.Arbitrary<ComponentChildren> = fc.constant(undefined)) =>
  fc
    .tuple(mostlyBare, fc.record(props), children)
    .map(([shared, own, inside]) => h(tag, { ...shared, ...own }, inside));
const few = (item) => fc.array(item, { maxLength: 4 });

/** A live child, so that holes come, go and move too. */
function Child({ tag, text }) {
  return tag && h(tag, null, text);
}

const { parent, node } = fc.letrec((tie) => ({
  parent: fc.oneof(...["div", "div", "section", "details"].map((tag) => element(tag, {}, few(tie("node"))))),
  node: fc.oneof(
    { maxDepth: 3 },
    word,
    { arbitrary: tie("parent"), weight: 5 },
    element("input", { name, value: word }),
    element("input", { name, type: fc.constant("checkbox"), checked: fc.boolean() }),
    element("textarea", { value: word }),
    element("pre", {}, word),
    element("select", { multiple: fc.boolean() }, few(element("option", { selected: fc.boolean() }, word))),
    element("svg", {}, few(element("circle", { r: fc.nat(2) }))),
    element("template", {}, word),
    element("div", { contenteditable: fc.constant("true") }, word),
    fc
      .record({ key: name, tag: fc.constantFrom(null, "b", "i"), text: word })
      .map((props) => h(Child, props)),
  ),
}));

/** Runs in the page. Markers and the order of attributes aside, it is all that can be seen. */
function describe(selector: string) {
  const read = (node) =>
    node.attributes
      ? [
          node.namespaceURI + node.localName,
          node
            .getAttributeNames()
            .filter((name) => name !== "data-live-id")
            .map((name) => `${name}=${node.getAttribute(name)}`)
            .sort(),
          [
            node.value,
            node.checked,
            node.selectedOptions && [...node.selectedOptions].map(({ value }) => value),
          ],
          [...(node.content ?? node).childNodes].map(read),
        ]
      : node.nodeType === 3 && node.data;
  return fetch("/")
    .then((response) => response.text())
    .then((html) => [document, new DOMParser().parseFromString(html, "text/html")])
    .then((pages) => pages.map((page) => JSON.stringify(read(page.querySelector(selector).firstChild))));
}

export function randomCases(visit: Visit) {
  test("for random pairs of renders, a patch equals a fresh parse, and a second changes nothing", async () => {
    const { page, show } = await stage(visit, null, {
      components: { Child },
      around: (inner) => <article>{inner}</article>,
    });
    await page.$eval("article", (article) => {
      new MutationObserver(() => window.changes++).observe(article, {
        subtree: true,
        childList: true,
        attributes: true,
        characterData: true,
      });
    });
    const patchTo = async (jsx: ComponentChildren) => {
      await show(jsx);
      const [patched, fresh] = await page.evaluate(describe, "article");
      expect(JSON.parse(patched)).toEqual(JSON.parse(fresh));
    };
    await fc.assert(
      fc.asyncProperty(parent, parent, async (first, second) => {
        await patchTo(first);
        await patchTo(second);
        await page.evaluate(() => Object.assign(window, { changes: 0 }) && null);
        await show(second);
        expect(await page.evaluate(() => window.changes)).toBe(0);
      }),
      RUNS,
    );
  }, 600_000);

  test("a draft and its focus follow a named field to any place in any render", async () => {
    const { page, show } = await stage(visit, null, { components: { Child } });
    const layers = fc.array(fc.tuple(fc.constantFrom("div", "section"), few(node), few(node)), {
      maxLength: 2,
    });
    const around = (wrappers, value: string) => (
      <form>
        {wrappers.reduce(
          (inner, [tag, before, after]) => h(tag, null, before, inner, after),
          <input name="draft" value={value} />,
        )}
      </form>
    );
    await show(around([], "first"));
    await page.focus("[name=draft]");
    await page.evaluate(() => document.activeElement.select());
    await page.keyboard.type("mine");
    await fc.assert(
      fc.asyncProperty(layers, word, async (wrappers, value) => {
        await show(around(wrappers, value));
        const found = await page.$eval("[name=draft]", (field) => [
          field.value,
          field.selectionStart,
          field === document.activeElement,
        ]);
        expect(found).toEqual(["mine", 4, true]);
      }),
      RUNS,
    );
  }, 600_000);
}

import { renderToString } from "preact-render-to-string";
import { expect, test } from "vitest";
import { many, one, slots } from "./slots.ts";

const Header = ({ children }) => <h2>{children}</h2>;
const Item = ({ name }) => <li>{name}</li>;
const Icon = () => <i />;
const Photo = () => <img alt="" />;
const declared = { header: one(Header), items: many(Item), picture: one(Icon, Photo) };

function Panel({ children }) {
  const { header, items, picture, content } = slots(children, declared);
  return (
    <>
      {header}
      {picture}
      <ul>{items}</ul>
      {content}
    </>
  );
}

test("children find their slots through arrays and fragments, and the rest keep their order", () => {
  const html = renderToString(
    <Panel>
      text
      {["a", "b"].map((name) => [<Item name={name} />])}
      {/* biome-ignore lint/complexity/noUselessFragments: the fragment is what is tested */}
      <>
        <Photo />
        {0}
        <Item name="c" />
      </>
      <p>
        <Header>nested</Header>
      </p>
      <Header>top</Header>
    </Panel>,
  );
  expect(html).toBe(
    "<h2>top</h2><img alt/><ul><li>a</li><li>b</li><li>c</li></ul>text0<p><h2>nested</h2></p>",
  );
});

test("an absent slot is undefined or empty, and what renders nothing is not content", () => {
  expect(slots([null, false, "", undefined, []], declared)).toStrictEqual({
    header: undefined,
    items: [],
    picture: undefined,
    content: [],
  });
});

test("a second child for a one slot is an error", () => {
  expect(() => slots([<Icon />, <Photo />], declared)).toThrow(
    'The slot "picture" takes one child and got 2: <Icon>, <Photo>.',
  );
});

test.each([
  [{ content: one(Header) }, "Rename the slot"],
  [{ a: one(Header), b: many(Header) }, '<Header> is in the slots "a" and "b"'],
  [{ a: Header }, "Declare it as one(Component)"],
  [{ a: one(undefined) }, "Declare it as one(Component)"],
])("a faulty declaration is an error (%#)", (faulty, message) => {
  expect(() => slots(null, faulty)).toThrow(message);
});

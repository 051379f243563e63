import { Idiomorph } from "idiomorph";
import { HANDLERS_ATTRIBUTE, KEY_ATTRIBUTE, SCRIPT_ATTRIBUTE } from "../src/protocol.ts";
import { isFenced, type Shape } from "./shape.ts";

// The one module that talks to idiomorph. It morphs a bare copy of the server's previous HTML into one of
// the next, never the page itself, so nothing that users or scripts did can mislead it or be undone by it.

/** For each new node, the old one that it continues. */
export type Pairs = Map<Shape, Shape>;

const childrenOf = (shape: Shape): Shape[] => (isFenced(shape) ? [] : shape.children);

/** Nodes that differ in this are never paired, so text typed in one field can't end up in another. */
function kindOf(shape: Shape): string {
  const { name, attributes } = shape;
  return [
    name,
    shape.hole?.id,
    attributes.id,
    attributes[KEY_ATTRIBUTE],
    // What a script put in its element must leave with it.
    attributes[SCRIPT_ATTRIBUTE],
    isFenced(shape),
    shape.text === null,
    // A row's control with an id of its own is the same field when the row's index changes.
    /^(INPUT|TEXTAREA|SELECT)$/.test(name) &&
      (attributes.id ? attributes.name?.replace(/\.\d+/g, "") : attributes.name),
    (name === "OPTION" || /^(radio|checkbox)$/.test(attributes.type as string)) && attributes.value,
    // A player reads its sources once.
    /^(AUDIO|VIDEO)$/.test(name) && shape.children.map((child) => child.attributes.src),
  ].join();
}

/** Pairs by position, which is right for most patches. False if anything was added, removed or moved. */
function pairInOrder(pairs: Pairs, previous: Shape, next: Shape): boolean {
  const [before, after] = [childrenOf(previous), childrenOf(next)];
  if (!next.hole) pairs.set(next, previous);
  return (
    kindOf(previous) === kindOf(next) &&
    // Instances are matched by id, so a list of them needs no more.
    ([...before, ...after].every((child) => child.hole) ||
      (before.length === after.length &&
        before.every((child, index) => pairInOrder(pairs, child, after[index] as Shape))))
  );
}

/** Every name that could identify each element, the loosest last, and how many elements have each. */
function survey(root: Shape): { names: Map<Shape, string[]>; counts: Map<string, number> } {
  const names = new Map<Shape, string[]>();
  const counts = new Map<string, number>();
  const visit = (shape: Shape, outer: string): string => {
    const { attributes } = shape;
    const kind = kindOf(shape);
    // An id holds anywhere. Any other name holds only inside the nearest element with an id or a key.
    const place = attributes.id || shape.hole ? kind : outer + kind;
    const bounds = attributes.id || attributes[KEY_ATTRIBUTE] || /^(SELECT|TEXTAREA)$/.test(shape.name);
    const inside = childrenOf(shape).map((child) => visit(child, bounds ? place : outer));
    const content = JSON.stringify([kind, attributes, shape.text]) + inside;
    const guesses = [content, attributes[HANDLERS_ATTRIBUTE], attributes.class, ""].map(
      (hint, rank) => place + rank + hint,
    );
    for (const guess of guesses) counts.set(guess, (counts.get(guess) ?? 0) + 1);
    names.set(shape, guesses);
    return `<${content}>`;
  };
  visit(root, "");
  return { names, counts };
}

export function match(previous: Shape, next: Shape): Pairs {
  const pairs: Pairs = new Map();
  if (pairInOrder(pairs, previous, next)) return pairs;
  pairs.clear();

  const bench = document.implementation.createHTMLDocument();
  const surveys = [survey(previous), survey(next)];
  const originals = new Map<Node, Shape>();
  const labels = new Map<string, string>();
  const label = (text: string): string =>
    labels.get(text) ?? (labels.set(text, `x${labels.size}`).get(text) as string);
  const copy = (shape: Shape, names: Map<Shape, string[]>): Node => {
    // A made-up tag for each kind: idiomorph pairs only equal tags, and treats none of these specially.
    const element = bench.createElement(label(kindOf(shape)));
    originals.set(element, shape);
    for (const child of childrenOf(shape)) {
      const guesses = names.get(child) as string[];
      // A key that only one side has takes all that it holds with it, ids too.
      const keyed = child.hole || child.attributes[KEY_ATTRIBUTE];
      if (keyed && !surveys.every(({ counts }) => counts.has(guesses[3] as string))) continue;
      const name = guesses.find((guess) => surveys.every(({ counts }) => counts.get(guess) === 1));
      const inner = element.appendChild(copy(child, names)) as Element;
      if (name && child.name[0] !== "#") inner.id = label(name);
    }
    return element;
  };
  const [before, after] = [previous, next].map((root, side) =>
    copy(root, surveys[side]?.names as Map<Shape, string[]>),
  );
  // The roots carry the instance's marker, so they pair with each other or with nothing.
  if (!next.hole && kindOf(previous) === kindOf(next)) pairs.set(next, previous);
  else if (previous.attributes[KEY_ATTRIBUTE] !== next.attributes[KEY_ATTRIBUTE]) return pairs;
  Idiomorph.morph(before as Element, [...(after as Element).childNodes], {
    morphStyle: "innerHTML",
    restoreFocus: false,
    callbacks: {
      beforeNodeMorphed(oldNode, newNode) {
        const [from, to] = [originals.get(oldNode), originals.get(newNode)];
        if (from && to && !to.hole) pairs.set(to, from);
        return true;
      },
    },
  });
  return pairs;
}

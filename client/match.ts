import { Idiomorph } from "idiomorph";
import { HANDLERS_ATTRIBUTE, KEY_ATTRIBUTE } from "../src/protocol.ts";
import { isFenced, type Shape } from "./shape.ts";

// The one module that talks to idiomorph. It morphs a bare copy of the server's previous HTML into one of
// the next, never the page itself, so nothing that users or scripts did can mislead it or be undone by it.

/** For each new node, the old one that it continues. */
export type Pairs = Map<Shape, Shape>;

/** What an element is known by for sure: never matched to one that has another. */
const keyOf = ({ hole, attributes }: Shape): string | undefined =>
  hole?.id ?? (attributes.id ? `#${attributes.id}` : attributes[KEY_ATTRIBUTE]);

/** Two controls that differ in this are different fields, so text typed in one must not end up in the other. */
function fieldOf({ name, attributes }: Shape): string {
  if (!/^(INPUT|TEXTAREA|SELECT|OPTION)$/.test(name)) return "";
  const choice = name === "OPTION" || attributes.type === "radio" || attributes.type === "checkbox";
  return `${attributes.name}=${choice ? attributes.value : ""}`;
}

const childrenOf = (shape: Shape): Shape[] => (isFenced(shape) ? [] : shape.children);

const alike = (a: Shape, b: Shape): boolean =>
  a.name === b.name && fieldOf(a) === fieldOf(b) && isFenced(a) === isFenced(b);

function sameSkeleton(a: Shape, b: Shape): boolean {
  const [before, after] = [childrenOf(a), childrenOf(b)];
  if (!alike(a, b) || keyOf(a) !== keyOf(b)) return false;
  // Instances are matched by id, so a list of them needs no more.
  if (before.every((child) => child.hole) && after.every((child) => child.hole))
    return !before.length === !after.length;
  return (
    before.length === after.length &&
    before.every((child, index) => sameSkeleton(child, after[index] as Shape))
  );
}

function pairInOrder(pairs: Pairs, previous: Shape, next: Shape): Pairs {
  if (next.hole) return pairs;
  pairs.set(next, previous);
  childrenOf(next).forEach((child, index) => {
    pairInOrder(pairs, previous.children[index] as Shape, child);
  });
  return pairs;
}

/** Every name that could identify each element, best first, and how many elements have each. */
interface Survey {
  names: Map<Shape, string[]>;
  counts: Map<string, number>;
}

function survey(root: Shape): Survey {
  const names = new Map<Shape, string[]>();
  const counts = new Map<string, number>();
  const count = (name: string): number => counts.set(name, (counts.get(name) ?? 0) + 1).get(name) as number;
  const visit = (shape: Shape, outer: string): string => {
    const key = keyOf(shape);
    // Keys are unique only among siblings, and ids everywhere.
    const name = key && (shape.hole || shape.attributes.id ? key : `${outer}/${key}`);
    const scope = name ? `${name}:${count(name)}` : outer;
    const inside = childrenOf(shape).map((child) => visit(child, scope));
    const content = `<${shape.name}${key}${JSON.stringify([shape.attributes, shape.text])}${inside.join("")}>`;
    const hints = [
      content,
      fieldOf(shape),
      shape.attributes[HANDLERS_ATTRIBUTE],
      shape.attributes.class,
      " ",
    ];
    const guesses = hints.flatMap((hint, rank) =>
      hint && (rank !== 3 || inside.length > 1) ? `${scope}${shape.name}${rank}${hint}` : [],
    );
    if (!name) guesses.forEach(count);
    names.set(shape, name ? [scope] : guesses);
    return content;
  };
  visit(root, "");
  return { names, counts };
}

let workshop: Document | undefined;

export function match(previous: Shape, next: Shape): Pairs {
  const pairs: Pairs = new Map();
  if (sameSkeleton(previous, next)) return pairInOrder(pairs, previous, next);

  workshop ??= document.implementation.createHTMLDocument();
  const bench = workshop;
  const surveys = [survey(previous), survey(next)] as const;
  const originals = new Map<Node, Shape>();
  const ids = new Map<string, string>();
  const copy = (shape: Shape, side: 0 | 1): Node => {
    let node: Node;
    if (shape.name[0] === "#") {
      node = shape.name === "#text" ? bench.createTextNode("") : bench.createComment("");
    } else {
      // A made-up tag, so that idiomorph gives forms, templates and heads no treatment of their own.
      const element = bench.createElement(`x${shape.name.replace(/\W/g, "")}`);
      const names = surveys[side].names.get(shape) as string[];
      const name = keyOf(shape)
        ? names[0]
        : names.find((guess) => surveys.every(({ counts }) => counts.get(guess) === 1));
      if (name) element.id = ids.get(name) ?? (ids.set(name, `i${ids.size}`).get(name) as string);
      for (const child of childrenOf(shape)) element.append(copy(child, side));
      node = element;
    }
    originals.set(node, shape);
    return node;
  };
  const [before, after] = [bench.createElement("div"), bench.createElement("div")];
  before.append(copy(previous, 0));
  after.append(copy(next, 1));
  Idiomorph.morph(before, after, {
    restoreFocus: false,
    callbacks: {
      beforeNodeMorphed(oldNode, newNode) {
        const [from, to] = [originals.get(oldNode), originals.get(newNode)];
        if (from && to && !to.hole && alike(from, to)) pairs.set(to, from);
        return true;
      },
    },
  });
  return pairs;
}

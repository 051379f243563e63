import { increasingRun } from "../src/protocol.ts";
import { changeAttribute } from "./attributes.ts";
import { type Drafts, noteDraft, settleDrafts, typingIn } from "./controls.ts";
import { match } from "./match.ts";
import { move, restoreScroll } from "./move.ts";
import { holds, isElement, isFenced, remove, type Shape, walk } from "./shape.ts";
import { changeText, mendText } from "./text.ts";

/** What a morph needs to know about the instances in its holes. */
export interface Holes {
  nodeOf(shape: Shape): ChildNode;
  /** The hole is in its place, and its instance may be patched or adopted. */
  placed(shape: Shape): void;
  dropped(shape: Shape): void;
}

/** Turns `before` into `after` with the fewest moves, leaving removals for later. */
function arrange(parent: Node, before: Node[], after: Node[]): void {
  const indexes = new Map(before.map((node, index) => [node, index]));
  const places = after.map((node) => indexes.get(node) ?? -1);
  // A move ends a composition and a selection, so the others move around the node that has one.
  const selection = getSelection();
  const busy = typingIn() ?? (selection?.isCollapsed ? null : selection?.anchorNode);
  const pivot = busy ? after.findIndex((node) => indexes.has(node) && holds(node, busy)) : -1;
  const crosses = (place: number, index: number): boolean => {
    const wasBefore = place < (places[pivot] as number);
    return pivot >= 0 && (index < pivot ? !wasBefore : wasBefore);
  };
  const staying = increasingRun(places.map((place, index) => (crosses(place, index) ? -1 : place)));
  let anchor: Node | undefined;
  for (let index = after.length; index--; ) {
    const node = after[index] as Node;
    if (!staying.has(index)) {
      // A script may have wrapped the next node. The wrapper is entered only if it has the one before too.
      while (anchor && anchor.parentNode !== parent && !holds(anchor.parentNode, after[index - 1]))
        anchor = anchor.parentNode as Node;
      move(anchor?.parentNode ?? parent, node, anchor ?? null);
    }
    if (holds(parent, node)) anchor = node;
  }
}

/** Whether the server's HTML is the same in both, the insides of holes aside. */
export function isSame(a: Shape, b: Shape): boolean {
  return (
    a.name === b.name &&
    a.text === b.text &&
    a.hole?.id === b.hole?.id &&
    JSON.stringify(a.attributes) === JSON.stringify(b.attributes) &&
    (isFenced(a) ||
      (a.children.length === b.children.length &&
        a.children.every((child, index) => isSame(child, b.children[index] as Shape))))
  );
}

/** Does to the page what the server did between `previous` and `next`, and nothing else. It was asked for at `since`. */
export function morph(previous: Shape, next: Shape, holes: Holes, since: number): void {
  const pairs = match(previous, next);
  const drafts: Drafts = new Map();
  const note = (node: Node): void => noteDraft(drafts, node, since);
  const kept = new Set<Shape | string>(pairs.values());
  const nodeOf = (shape: Shape): ChildNode =>
    shape.hole ? holes.nodeOf(shape) : (pairs.get(shape) ?? shape).node;

  const merge = (shape: Shape): void => {
    if (shape.hole) {
      kept.add(shape.hole.id);
      holes.placed(shape);
      return;
    }
    const old = pairs.get(shape) ?? shape;
    const { node } = old;
    if (shape.text !== old.text) {
      if (!isElement(node)) changeText(node as Text, shape.text as string);
      // Editable content is like a field's value: it follows the server until it is edited.
      else if (node.innerHTML === old.text) node.innerHTML = shape.text as string;
    }
    for (const name in { ...old.attributes, ...shape.attributes }) {
      if (old.attributes[name] === shape.attributes[name]) continue;
      note(node);
      changeAttribute(node as Element, shape.node as Element, name, old.attributes[name]);
    }
    shape.node = node;
    if (old !== shape && isFenced(old)) {
      shape.children = old.children;
      walk(old, (inside) => kept.add(inside.hole?.id ?? inside));
      return;
    }
    const before = old.children.map((child) => (old === shape ? child.node : nodeOf(child)));
    const after = shape.children.map(nodeOf);
    const moved = before.length !== after.length || before.some((child, index) => child !== after[index]);
    if (moved || old.children.some((child, index) => child.text !== shape.children[index]?.text)) {
      note(node);
      if (old !== shape) mendText(node, old.children, before);
    }
    if (moved) arrange(node, before, after);
    shape.children.forEach(merge);
  };

  const sweep = (shape: Shape, removedParent?: Node): void => {
    const stays = kept.has(shape.hole?.id ?? shape);
    const node = nodeOf(shape);
    if (!stays && shape.hole) holes.dropped(shape);
    if (!stays && node.parentNode !== removedParent) remove(node);
    for (const child of shape.children) sweep(child, stays ? undefined : node);
  };

  walk(previous, (shape) => shape.attributes.type === "radio" && !kept.has(shape) && note(shape.node));
  walk(next, (shape) => {
    const { attributes, node } = shape;
    // The twin of a node that stays must never enter the page, where it would load, connect or take a tick.
    if (nodeOf(shape) !== node) remove(node);
    else if (attributes.type === "radio") document.getElementsByName(attributes.name as string).forEach(note);
  });
  const [oldRoot, newRoot] = [nodeOf(previous), nodeOf(next)];
  if (oldRoot !== newRoot && oldRoot.parentNode) {
    if (oldRoot.parentElement) note(oldRoot.parentElement);
    move(oldRoot.parentNode, newRoot, oldRoot);
  }
  merge(next);
  // Last, so that a node on its way from one parent to another never leaves the page.
  sweep(previous);
  settleDrafts(drafts);
  restoreScroll();
}

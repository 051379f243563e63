import { increasingRun } from "../src/protocol.ts";
import { changeAttribute } from "./attributes.ts";
import { type Drafts, noteDraft, settleDrafts } from "./controls.ts";
import { match } from "./match.ts";
import { isElement, isFenced, remove, type Shape, walk } from "./shape.ts";

/** What a morph needs to know about the instances in its holes. */
export interface Holes {
  nodeOf(shape: Shape): ChildNode;
  /** The hole is in its place, and its instance may be patched or adopted. */
  placed(shape: Shape): void;
  dropped(shape: Shape): void;
}

/** Keeps focus, scroll, playback and open dialogs, where the browser can. */
function move(parent: Node, node: Node, before: Node | null): void {
  try {
    (parent as Node & { moveBefore: Node["insertBefore"] }).moveBefore(node, before);
  } catch {
    parent.insertBefore(node, before);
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

/** Does to the page what the server did between `previous` and `next`, and nothing else. */
export function morph(previous: Shape, next: Shape, holes: Holes): void {
  const pairs = match(previous, next);
  const drafts: Drafts = new Map();
  const kept = new Set<Shape | string>(pairs.values());
  const nodeOf = (shape: Shape): ChildNode =>
    shape.hole ? holes.nodeOf(shape) : (pairs.get(shape) ?? shape).node;

  const arrange = (parent: Node, before: Shape[], after: Shape[]): void => {
    const places = new Map(before.map((shape, index) => [nodeOf(shape), index]));
    const nodes = after.map(nodeOf);
    const staying = increasingRun(nodes.map((node) => places.get(node) ?? -1));
    if (staying.size < Math.max(before.length, after.length)) noteDraft(drafts, parent);
    let anchor: Node | null = null;
    for (let index = nodes.length; index--; ) {
      const node = nodes[index] as Node;
      if (!staying.has(index)) move(parent, node, anchor);
      // A script may have wrapped the node, moved it away or removed it.
      let child: Node | null = node;
      while (child && child.parentNode !== parent) child = child.parentNode;
      anchor = child ?? anchor;
    }
  };

  const merge = (shape: Shape, parent?: Shape): void => {
    const old = pairs.get(shape);
    const source = shape.node;
    if (shape.hole) {
      kept.add(shape.hole.id);
      holes.placed(shape);
      return;
    }
    if (!old) {
      for (const child of shape.children) {
        const node = nodeOf(child);
        if (node === child.node) continue;
        move(source, node, child.node);
        remove(child.node);
      }
    } else {
      const node = old.node;
      shape.node = node;
      if (shape.text !== old.text) {
        noteDraft(drafts, node);
        if (isElement(node)) node.innerHTML = shape.text as string;
        else node.nodeValue = shape.text;
        // A script replaced the text, and now the server has too: the later wins.
        if (!node.parentNode && parent?.children.length === 1) (parent.node as Element).replaceChildren(node);
      }
      for (const name in { ...old.attributes, ...shape.attributes }) {
        if (old.attributes[name] === shape.attributes[name]) continue;
        noteDraft(drafts, node);
        changeAttribute(
          node as Element,
          source as Element,
          name,
          old.attributes[name],
          shape.attributes[name],
        );
      }
      if (isFenced(old)) {
        shape.children = old.children;
        walk(old, (inside) => kept.add(inside.hole?.id ?? inside));
        return;
      }
      arrange(node, old.children, shape.children);
    }
    for (const child of shape.children) merge(child, shape);
  };

  const sweep = (shape: Shape, removedParent?: Node): void => {
    const stays = kept.has(shape.hole?.id ?? shape);
    const node = shape.hole ? holes.nodeOf(shape) : shape.node;
    if (!stays && shape.hole) holes.dropped(shape);
    if (!stays && node.parentNode !== removedParent) remove(node);
    for (const child of shape.children) sweep(child, stays ? undefined : node);
  };

  const [oldRoot, newRoot] = [nodeOf(previous), nodeOf(next)];
  if (oldRoot !== newRoot && oldRoot.parentNode) {
    noteDraft(drafts, oldRoot.parentNode);
    move(oldRoot.parentNode, newRoot, oldRoot);
  }
  merge(next);
  // Last, so that a node on its way from one parent to another never leaves the page.
  sweep(previous);
  settleDrafts(drafts);
}

import { remove, type Shape } from "./shape.ts";

/** Replaces only the part that differs, so a selection in the rest holds. */
export function changeText(node: CharacterData, text: string): void {
  const { data } = node;
  const most = Math.min(data.length, text.length);
  let start = 0;
  let end = 0;
  while (start < most && data[start] === text[start]) start++;
  while (start + end < most && data.at(-1 - end) === text.at(-1 - end)) end++;
  node.replaceData(start, data.length - start - end, text.slice(start, text.length - end));
}

/**
 * Translators and highlighters split text nodes or swap them for their own. This puts the server's back,
 * in place of whatever is now between its neighbours. `nodes` are those of `shapes`.
 */
export function mendText(parent: Node, shapes: Shape[], nodes: Node[]): void {
  const topOf = (node: Node | null): Node | null =>
    !node || node.parentNode === parent ? node : topOf(node.parentNode);
  shapes.forEach(({ node, name, text }, index) => {
    if (name !== "#text" || (topOf(node) && node.nodeValue === text)) return;
    const before = topOf(nodes.slice(0, index).findLast(topOf) ?? null);
    const after = topOf(nodes.slice(index + 1).find(topOf) ?? null);
    node.nodeValue = text;
    // One wrapper holds both neighbours, so there is no telling what stands for the text.
    if (before && before === after) return;
    const stray = (): Node | null => (before ? before.nextSibling : parent.firstChild);
    while (stray() && stray() !== after) remove(stray() as Node);
    parent.insertBefore(node, after);
  });
}

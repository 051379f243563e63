import { holds } from "./shape.ts";

const scrolled = new Set<Element>();

/** Where the panes inside moved nodes were. Firefox forgets that, even with `moveBefore`. */
const positions = new Map<Element, ScrollToOptions>();

/** The listener of every `scroll` event. */
export function noteScroll({ target }: Event): void {
  if (target === document || scrolled.has(target as Element)) return;
  for (const pane of scrolled) if (!pane.isConnected) scrolled.delete(pane);
  scrolled.add(target as Element);
}

/** Keeps focus, playback and open dialogs, where the browser can. */
export function move(parent: Node, node: Node, before: Node | null): void {
  for (const pane of scrolled)
    if (!positions.has(pane) && holds(node, pane))
      positions.set(pane, { left: pane.scrollLeft, top: pane.scrollTop, behavior: "instant" });
  try {
    (parent as Node & { moveBefore: Node["insertBefore"] }).moveBefore(node, before);
  } catch {
    parent.insertBefore(node, before);
  }
}

/** For after the moves, when each pane has its full height again. */
export function restoreScroll(): void {
  for (const [pane, position] of positions) if (!pane.scrollTop && !pane.scrollLeft) pane.scrollTo(position);
  positions.clear();
}

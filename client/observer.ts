import { HANDLERS_ATTRIBUTE, INSTANCE_ATTRIBUTE, SCRIPT_ATTRIBUTE } from "../src/protocol.ts";
import { adopt, departed, drop, register, wireShape } from "./adopt.ts";
import { type Instance, instances, rootOf, sighted, unsettled } from "./instances.ts";
import { sweepLifetimes } from "./lifetimes.ts";
import { attributeOf, type Hole, isElement, markersOf, readShape, type Shape, walk } from "./shape.ts";

// Watches the document for instances that the parser or any script puts in or takes out.

const isLoading = (): boolean => document.readyState === "loading";

/** The parser has finished an element once anything follows it. */
function isComplete(node: Node): boolean {
  for (let at: Node | null = node; at && isLoading(); at = at.parentNode) if (at.nextSibling) return true;
  return !isLoading();
}

/** The very nodes have come back, so what was known of them holds. */
function revive(instance: Instance, parent?: Instance): void {
  register(instance, parent);
  walk(instance.shape, (shape) => {
    const child = shape.hole && departed.get(shape.hole.id);
    if (child) revive(child, instance);
    else if (!shape.hole) wireShape(shape, instance);
  });
  unsettled.emit(instance);
}

function departedRoot(shape: Shape): Node {
  const inner = shape.hole && departed.get(shape.hole.id);
  return inner ? departedRoot(inner.shape) : shape.node;
}

function scan(node: Node): void {
  const id = markersOf(node)?.[0]?.split(",")[0];
  if (id) {
    if (instances.has(id) || !isComplete(node)) return;
    const earlier = departed.get(id);
    if (earlier && departedRoot(earlier.shape) === node)
      revive(earlier, earlier.parent && instances.get(earlier.parent.id));
    else adopt(readShape(node as ChildNode).hole as Hole);
  } else if (isElement(node)) {
    const active = attributeOf(node, SCRIPT_ATTRIBUTE) ?? attributeOf(node, HANDLERS_ATTRIBUTE);
    if (active && isComplete(node)) sighted.emit(node);
    for (let child = node.firstChild; child; child = child.nextSibling) scan(child);
  }
}

function onMutations(records: MutationRecord[]): void {
  const rewritten = new Set(records.filter((record) => record.attributeName).map((record) => record.target));
  if (
    rewritten.size ||
    records.some((record) => [...record.removedNodes].some((node) => node.nodeType !== 3))
  ) {
    for (const instance of instances.values()) {
      const root = rootOf(instance);
      // Another library's morph writes another page's marker on the same element.
      if (!root.isConnected || rewritten.has(root)) drop(instance, true);
    }
    sweepLifetimes();
  }
  if (isLoading()) {
    scan(document.documentElement);
    return;
  }
  for (const record of records) {
    for (const node of record.attributeName ? [record.target] : record.addedNodes)
      if (node.isConnected) scan(node);
  }
}

export function observeDocument(whenParsed: () => void): void {
  const observer = new MutationObserver(onMutations);
  observer.observe(document, {
    childList: true,
    subtree: true,
    attributeFilter: [INSTANCE_ATTRIBUTE],
    attributes: true,
  });
  const finish = (): void => {
    observer.takeRecords();
    scan(document.documentElement);
    whenParsed();
  };
  if (isLoading()) document.addEventListener("readystatechange", finish, { once: true });
  else finish();
}

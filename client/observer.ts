import { INSTANCE_ATTRIBUTE, SCRIPT_ATTRIBUTE } from "../src/protocol.ts";
import { adopt, departed, drop, forgetOldDepartures, revive, WIRED_ATTRIBUTES } from "./adopt.ts";
import { keepStylesheets, loadStylesheetsOf } from "./assets.ts";
import { instances, rootOf, sighted } from "./instances.ts";
import { sweepLifetimes } from "./lifetimes.ts";
import { attributeOf, type Hole, isElement, markersOf, meddled, readShape } from "./shape.ts";

// Watches the document for instances that the parser or any script puts in or takes out.

const isLoading = (): boolean => document.readyState === "loading";

/** The parser has finished an element once it has put anything after it. */
function isComplete(node: Node): boolean {
  for (let at = node; isLoading(); at = at.parentNode as Node) {
    if (at === document.body || !at.parentNode) return false;
    if (at.nextSibling && !meddled.has(at.parentNode)) break;
  }
  return true;
}

function scan(node: Node): void {
  const id = markersOf(node)?.[0]?.split(",")[0];
  if (id) {
    if (instances.has(id) || !isComplete(node)) return;
    const earlier = departed.get(id);
    const parent = earlier?.parent && instances.get(earlier.parent.id);
    if (!earlier || !revive(earlier, node, parent)) adopt(readShape(node as ChildNode).hole as Hole, parent);
  } else if (isElement(node)) {
    if (WIRED_ATTRIBUTES.some((name) => attributeOf(node, name)) && isComplete(node)) sighted.emit(node);
    for (let child = node.firstChild; child; child = child.nextSibling) scan(child);
  }
}

/** Keeps the changes that scripts made to HTML in the moment between its arrival and this callback. */
function noteMeddling(records: MutationRecord[]): void {
  const added = new Set<Node>();
  // The parser lets observers run before and after each script, and after each `connectedCallback`.
  let scripted = isLoading() && !!document.currentScript;
  for (const record of records) {
    const { target } = record;
    let above: Node | null = isLoading() ? null : target;
    while (above && !added.has(above)) above = above.parentNode;
    if (above || scripted || (isLoading() && record.attributeName))
      meddled.set(target, [record, ...(meddled.get(target) ?? [])]);
    for (const node of record.addedNodes) {
      added.add(node);
      scripted ||= isLoading() && "connectedCallback" in node;
    }
  }
}

function onMutations(records: MutationRecord[]): void {
  // Another library's morph writes another page's marker on the same node.
  const rewritten = new Set(
    records
      .filter(
        ({ attributeName, target }) =>
          attributeName === INSTANCE_ATTRIBUTE || target.nodeType === Node.COMMENT_NODE,
      )
      .map(({ target }) => target),
  );
  if (
    rewritten.size ||
    records.some((record) => [...record.removedNodes].some((node) => node.nodeType !== Node.TEXT_NODE))
  ) {
    const count = instances.size;
    for (const instance of instances.values()) {
      const root = rootOf(instance);
      if (!root.isConnected || rewritten.has(root)) drop(instance, true);
      for (const element of instance.bound) if (!element.isConnected) instance.bound.delete(element);
    }
    if (instances.size < count) forgetOldDepartures();
    sweepLifetimes();
    keepStylesheets();
  }
  if (!rewritten.size) noteMeddling(records);
  if (isLoading()) {
    scan(document.documentElement);
    return;
  }
  for (const { target, attributeName, addedNodes } of records) {
    for (const node of rewritten.has(target) ? [target] : addedNodes) {
      if (!node.isConnected) continue;
      scan(node);
      if (isElement(node)) loadStylesheetsOf(node);
    }
    if (attributeName === SCRIPT_ATTRIBUTE && target.isConnected) sighted.emit(target as Element);
  }
  meddled.clear();
}

export function observeDocument(whenParsed: () => void): void {
  const observer = new MutationObserver(onMutations);
  observer.observe(document, {
    childList: true,
    subtree: true,
    attributes: true,
    attributeOldValue: true,
    characterData: true,
    characterDataOldValue: true,
  });
  const finish = (): void => {
    observer.takeRecords();
    scan(document.documentElement);
    meddled.clear();
    loadStylesheetsOf(document.documentElement);
    whenParsed();
  };
  if (isLoading()) document.addEventListener("readystatechange", finish, { once: true });
  else finish();
}

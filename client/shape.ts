import {
  COMMENT_PREFIX,
  decodePart,
  IGNORE_ATTRIBUTE,
  INSTANCE_ATTRIBUTE,
  idsOfToken,
  type Meta,
} from "../src/protocol.ts";

/** A node as the server sent it. A patch is the difference between two shapes, whatever the page has become. */
export interface Shape {
  /** The page's node, once this shape is the current one. */
  node: ChildNode;
  name: string;
  text: string | null;
  attributes: Record<string, string>;
  children: Shape[];
  /** Set when it stands for a whole instance. */
  hole?: Hole;
}

export interface Hole {
  id: string;
  token: string | undefined;
  meta: Meta;
  /** The instance's own shape. It moves to the instance when that is adopted or patched. */
  inner?: Shape;
}

/** From the first instance of each token, for the others that it holds. */
const sharedTokens = new Map<string, string>();

/** What scripts did to nodes before their shape could be read, newest first. Reading undoes it. */
export const meddled = new Map<Node, MutationRecord[]>();

export const isElement = (node: Node): node is Element => node.nodeType === Node.ELEMENT_NODE;

/** A form's fields shadow its properties, so one named "getAttribute" or "remove" would break a plain call. */
export const attributeOf = (element: Element, name: string): string | null =>
  Element.prototype.getAttribute.call(element, name);

export const matches = (element: Element, selector: string): boolean =>
  Element.prototype.matches.call(element, selector);

export const styleOf = (element: Element): CSSStyleDeclaration =>
  Reflect.get(Object.getPrototypeOf(element), "style", element);

export const remove = (node: Node): unknown => node.parentNode?.removeChild(node);

export const holds = (outer: Node | null, inner: Node | null | undefined): boolean =>
  !!inner && (inner === outer || holds(outer, inner.parentNode));

export function markersOf(node: Node): string[] | undefined {
  if (isElement(node)) return attributeOf(node, INSTANCE_ATTRIBUTE)?.split(" ");
  const text = node.nodeType === Node.COMMENT_NODE ? (node.nodeValue as string) : "";
  return text.startsWith(COMMENT_PREFIX) ? text.slice(COMMENT_PREFIX.length).split(" ") : undefined;
}

/** Gives a new root the markers of the outer instances that shared the old one, so that a copy of the page has them. */
export function inheritMarkers(root: Node, oldRoot: Node, id: string): void {
  const old = markersOf(oldRoot) ?? [];
  const depth = old.findIndex((marker) => marker.startsWith(id));
  if (depth < 1) return;
  const markers = [...old.slice(0, depth), ...(markersOf(root) as string[])].join(" ");
  if (isElement(root)) root.setAttribute(INSTANCE_ATTRIBUTE, markers);
  else root.nodeValue = COMMENT_PREFIX + markers;
}

/** `depth` counts the instances that share this root and have been read already. */
export function readShape(node: ChildNode, depth = 0): Shape {
  const shape: Shape = { node, name: "", text: null, attributes: {}, children: [] };
  const markers = markersOf(node);
  const marker = markers?.[depth];
  if (marker) {
    const [id, own, meta] = marker.split(",") as [string, string?, string?];
    for (const member of idsOfToken(own ?? "")) sharedTokens.set(member, own as string);
    const token = own || sharedTokens.get(id);
    sharedTokens.delete(id);
    shape.hole = { id, token, meta: decodePart<Meta>(meta), inner: readShape(node, depth + 1) };
    return shape;
  }
  shape.name = node.nodeName;
  const { attributes } = shape;
  if (!isElement(node)) shape.text = markers ? "" : node.nodeValue;
  else for (const name of node.getAttributeNames()) attributes[name] = attributeOf(node, name) as string;
  let children: Node[] = [];
  for (let child = node.firstChild; child; child = child.nextSibling) children.push(child);
  for (const { attributeName, oldValue, addedNodes, removedNodes, previousSibling } of meddled.get(node) ??
    []) {
    if (oldValue === null) delete attributes[attributeName as string];
    else if (attributeName) attributes[attributeName] = oldValue;
    else shape.text = oldValue;
    const added = new Set(addedNodes);
    children = children.filter((child) => !added.has(child));
    children.splice(children.indexOf(previousSibling as Node) + 1, 0, ...removedNodes);
  }
  delete attributes[INSTANCE_ATTRIBUTE];
  // The content of these is one value.
  if (shape.name === "TEMPLATE" || (attributes.contenteditable ?? "false") !== "false")
    shape.text = (node as Element).innerHTML;
  else shape.children = children.map((child) => readShape(child as ChildNode));
  return shape;
}

/** Patches stop here. `noscript` is text in a page, but would be elements in a fragment. */
export const isFenced = (shape: Shape): boolean =>
  IGNORE_ATTRIBUTE in shape.attributes || shape.name === "NOSCRIPT";

export function walk(shape: Shape, visit: (shape: Shape) => void): void {
  visit(shape);
  for (const child of shape.children) walk(child, visit);
}

/** Parses a fragment that is to go in `parent`. A template takes `tr` and `option` as they are. */
export function parseShape(html: string, parent: Element | null): Shape {
  const template = document.createElement("template");
  const foreign = parent?.localName !== "foreignObject" && /svg$|MathML$/.exec(parent?.namespaceURI ?? "");
  const start = foreign ? `<${foreign[0] === "svg" ? "svg" : "math"}>` : "";
  const text = start + html;
  // Unlike `innerHTML`, this attaches declarative shadow roots, as a page's parser does.
  if (text.includes("shadowrootmode") && template.setHTMLUnsafe) template.setHTMLUnsafe(text);
  else template.innerHTML = text;
  const first = template.content.firstChild as ChildNode;
  if (first.nextSibling)
    console.warn(
      "hono-live: this root holds a tag that HTML forbids there, so its end is not patched:",
      first,
    );
  return readShape(foreign ? (first.firstChild as ChildNode) : first);
}

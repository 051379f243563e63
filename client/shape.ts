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

export const isElement = (node: Node): node is Element => node.nodeType === 1;

/** A form's fields shadow its properties, so one named "getAttribute" or "remove" would break a plain call. */
export const attributeOf = (element: Element, name: string): string | null =>
  Element.prototype.getAttribute.call(element, name);

export const remove = (node: Node): unknown => node.parentNode?.removeChild(node);

export function markersOf(node: Node): string[] | undefined {
  if (isElement(node)) return attributeOf(node, INSTANCE_ATTRIBUTE)?.split(" ");
  const text = node.nodeType === 8 ? (node.nodeValue as string) : "";
  return text.startsWith(COMMENT_PREFIX) ? text.slice(COMMENT_PREFIX.length).split(" ") : undefined;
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
  if (!isElement(node)) {
    shape.text = markers ? "" : node.nodeValue;
    return shape;
  }
  for (const name of node.getAttributeNames()) {
    if (name !== INSTANCE_ATTRIBUTE) shape.attributes[name] = attributeOf(node, name) as string;
  }
  if (shape.name === "TEMPLATE") shape.text = node.innerHTML;
  for (let child = node.firstChild; child; child = child.nextSibling) shape.children.push(readShape(child));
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
  template.innerHTML = foreign ? `<${foreign[0] === "svg" ? "svg" : "math"}>${html}` : html;
  const first = template.content.firstChild as ChildNode;
  return readShape(foreign ? (first.firstChild as ChildNode) : first);
}

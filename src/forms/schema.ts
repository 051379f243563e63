import type { ZodType } from "zod";
import { unknownField } from "../errors/forms.ts";
import { isIndex, own } from "../http/decode/names.ts";
import { type Shape, shapeOf } from "../http/decode/shape.ts";

/** The shape of the field with this name. */
export function shapeAt(schema: ZodType, name: string): Shape {
  const root = shapeOf(schema);
  const shape = find(root, name.split("."));
  if (!shape) throw unknownField(name, root.kind === "object" ? Object.keys(root.fields) : []);
  return shape;
}

export function find(shape: Shape, path: string[]): Shape | undefined {
  const [key, ...rest] = path;
  if (key === undefined || shape.kind === "unknown") return shape;
  if (shape.kind === "union") return merged(shape.options.map((option) => find(shapeOf(option), path)));
  const dotted = shape.kind === "object" ? own(shape.fields, path.join(".")) : undefined;
  if (dotted) return shapeOf(dotted);
  const child = childOf(shape, key);
  if (!child) return undefined;
  const inner = shapeOf(child);
  const found = find(inner, rest);
  // An optional object may be left wholly empty, so the browser can't insist on its fields.
  const skippable = rest.length > 0 && inner.kind !== "array" && (inner.optional || inner.nullable);
  return found && skippable ? { ...found, optional: true } : found;
}

function childOf(shape: Shape, key: string): ZodType | undefined {
  if (shape.kind === "object") return own(shape.fields, key);
  if (shape.kind === "record") return shape.element;
  if (!isIndex(key)) return undefined;
  if (shape.kind === "tuple") return shape.items[Number(key)] ?? shape.rest;
  return shape.kind === "array" ? shape.element : undefined;
}

/** One field across a union's options: it is required only if all of them have it. */
function merged(shapes: (Shape | undefined)[]): Shape | undefined {
  const found = shapes.filter((shape) => shape !== undefined);
  const [first] = found;
  if (!first) return undefined;
  const optional = found.length < shapes.length || found.some((shape) => shape.optional);
  if (found.every((shape) => shape.kind === "choice")) {
    return {
      ...first,
      kind: "choice",
      optional,
      values: [...new Set(found.flatMap((shape) => shape.values))],
    };
  }
  return {
    ...first,
    optional,
    checks: found.every((shape) => shape === first) || !found[1] ? first.checks : [],
  };
}

/** An array's item, or the shape itself. */
export const itemOf = (shape: Shape): Shape => (shape.kind === "array" ? shapeOf(shape.element) : shape);

/** Whether any field takes a file. The depth is bounded because a lazy schema may never end. */
export function hasFile(schema: ZodType, seen = new Set<ZodType>(), depth = 0): boolean {
  if (seen.has(schema) || depth > 8) return false;
  seen.add(schema);
  const shape = shapeOf(schema);
  return shape.kind === "file" || childrenOf(shape).some((child) => hasFile(child, seen, depth + 1));
}

function childrenOf(shape: Shape): ZodType[] {
  if (shape.kind === "object") return Object.values(shape.fields);
  if (shape.kind === "union") return shape.options;
  if (shape.kind === "tuple") return shape.items;
  return "element" in shape ? [shape.element] : [];
}

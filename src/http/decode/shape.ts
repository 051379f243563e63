import type { ZodType } from "zod";

/** The parts of Zod's definitions that are read here. Zod publishes `_zod.def` for libraries. */
interface Def extends Check {
  type: string;
  checks?: { _zod: { def: Check } }[];
  innerType: ZodType;
  defaultValue: unknown;
  getter(): ZodType;
  in: ZodType;
  out: ZodType;
  transform?: unknown;
  shape: Record<string, ZodType>;
  element: ZodType;
  valueType: ZodType;
  items: ZodType[];
  rest?: ZodType | null;
  options: ZodType[];
  discriminator?: string;
  left: ZodType;
  right: ZodType;
}

export interface Check {
  check?: string;
  format?: string;
  pattern?: RegExp;
  minimum?: number;
  maximum?: number;
  length?: number;
  size?: number;
  value?: number | bigint | Date;
  inclusive?: boolean;
  mime?: string[];
  local?: boolean;
  precision?: number | null;
}

type Structure =
  | { kind: "string" | "number" | "bigint" | "boolean" | "date" | "file" | "unknown" }
  | { kind: "choice"; values: unknown[] }
  | { kind: "array"; element: ZodType; set: boolean }
  | { kind: "tuple"; items: ZodType[]; rest?: ZodType }
  | { kind: "object"; fields: Record<string, ZodType> }
  | { kind: "record"; element: ZodType }
  | { kind: "union"; options: ZodType[]; discriminator?: string };

/** What a schema expects as input, seen through its wrappers. */
export type Shape = Structure & {
  checks: Check[];
  meta: Record<string, unknown>;
  optional?: boolean;
  nullable?: boolean;
  /** `z.email().or(z.literal(""))` */
  emptyText?: boolean;
  initial?: () => unknown;
  /** The schema starts from a string and converts it, so the value is handed over as text. */
  asText?: boolean;
  /** `z.preprocess` and `.catch` have their own answer to text that the decoder can't read. */
  lenient?: boolean;
};

const defOf = (schema: ZodType): Def => schema._zod.def as unknown as Def;
const shapes = new WeakMap<ZodType, Shape>();

export function shapeOf(schema: ZodType): Shape {
  let shape = shapes.get(schema);
  if (!shape) {
    const def = defOf(schema);
    const inner = unwrap(schema, def);
    const checks = [...(def.check ? [def] : []), ...(def.checks ?? []).map((check) => check._zod.def)];
    shape = { ...inner, checks: [...inner.checks, ...checks], meta: { ...inner.meta, ...schema.meta?.() } };
    shapes.set(schema, shape);
  }
  return shape;
}

const bare = (structure: Structure): Shape => ({ ...structure, checks: [], meta: {} });

function unwrap(schema: ZodType, def: Def): Shape {
  switch (def.type) {
    case "optional":
      return { ...shapeOf(def.innerType), optional: true };
    case "catch":
      return { ...shapeOf(def.innerType), optional: true, lenient: true };
    case "nullable":
      return { ...shapeOf(def.innerType), nullable: true };
    case "default":
    case "prefault":
      return { ...shapeOf(def.innerType), optional: true, initial: () => def.defaultValue };
    case "nonoptional":
      return { ...shapeOf(def.innerType), optional: false };
    case "readonly":
      return shapeOf(def.innerType);
    case "lazy":
      return shapeOf(def.getter());
    case "pipe":
      return piped(def);
    case "union":
      return united(def);
    case "intersection":
      return intersected(def);
    case "string":
    case "number":
    case "bigint":
    case "boolean":
    case "date":
    case "file":
      return bare({ kind: def.type });
    case "template_literal":
      return bare({ kind: "string" });
    case "enum":
    case "literal":
    case "null":
    case "undefined":
      return choice([...(schema._zod.values ?? [])]);
    case "array":
      return bare({ kind: "array", element: def.element, set: false });
    case "set":
      return bare({ kind: "array", element: def.valueType, set: true });
    case "tuple":
      return bare({ kind: "tuple", items: def.items, rest: def.rest ?? undefined });
    case "object":
      return bare({ kind: "object", fields: def.shape });
    case "record":
      return bare({ kind: "record", element: def.valueType });
    default: {
      const { Class } = schema._zod.bag;
      if (Class === File || Class === Blob) return bare({ kind: "file" });
      return bare({ kind: Class === Date ? "date" : "unknown" });
    }
  }
}

function choice(values: unknown[]): Shape {
  return {
    ...bare({ kind: "choice", values: values.filter((value) => value != null) }),
    optional: values.includes(undefined),
    nullable: values.includes(null),
    emptyText: values.includes(""),
  };
}

function piped(def: Def): Shape {
  const [from, to] = [shapeOf(def.in), shapeOf(def.out)];
  if (defOf(def.in).type === "transform") return { ...to, lenient: true };
  if (from.kind === "unknown" && defOf(def.in).type !== "pipe") return to;
  const meta = { ...to.meta, ...from.meta };
  // After the author's own conversion, the second schema says nothing about what is typed.
  const converts = defOf(def.in).type === "pipe" || (def.transform !== undefined && to.kind !== "boolean");
  if (converts || to.kind === "unknown") return { ...from, meta };
  if (from.kind === to.kind) return { ...from, meta, checks: [...from.checks, ...to.checks] };
  if (from.kind !== "string") return { ...from, meta };
  return { ...to, meta, optional: from.optional, nullable: from.nullable, asText: true };
}

function united(def: Def): Shape {
  const all = def.options.map(shapeOf);
  const flags = {
    optional: all.some((shape) => shape.optional),
    nullable: all.some((shape) => shape.nullable),
    emptyText: all.some((shape) => shape.emptyText),
  };
  if (all.every((shape) => shape.kind === "choice")) {
    return { ...choice(all.flatMap((shape) => shape.values)), ...flags };
  }
  const options = def.options.filter((option) => {
    const shape = shapeOf(option);
    return shape.kind !== "choice" || shape.values.some((value) => value !== "");
  });
  const [only] = options;
  if (only && options.length === 1) return { ...shapeOf(only), ...flags };
  return { ...bare({ kind: "union", options, discriminator: def.discriminator }), ...flags };
}

function intersected(def: Def): Shape {
  const both = (a: ZodType, b: ZodType): ZodType =>
    ({ _zod: { def: { type: "intersection", left: a, right: b } } }) as unknown as ZodType;
  const [left, right] = [shapeOf(def.left), shapeOf(def.right)];
  if (left.kind === "union") return { ...left, options: left.options.map((one) => both(one, def.right)) };
  if (right.kind === "union") return { ...right, options: right.options.map((one) => both(def.left, one)) };
  if (left.kind !== "object" || right.kind !== "object") {
    return { ...left, checks: [...left.checks, ...right.checks] };
  }
  const fields = { ...left.fields };
  for (const [key, field] of Object.entries(right.fields)) {
    const other = Object.hasOwn(fields, key) ? fields[key] : undefined;
    fields[key] = other ? both(other, field) : field;
  }
  return { ...left, fields };
}

/** The check that names a string's format, such as `email` or `datetime`. */
export function formatOf(shape: Shape): Check | undefined {
  const partial = ["regex", "starts_with", "ends_with", "includes", "lowercase", "uppercase"];
  return shape.checks.find(
    ({ check, format }) => check === "string_format" && !partial.includes(format ?? ""),
  );
}

/** The fewest characters, items or bytes that the schema takes. */
export function leastOf(shape: Shape): number {
  return Math.max(0, ...shape.checks.map((check) => check.minimum ?? check.length ?? check.size ?? 0));
}

export const isWhole = (shape: Shape): boolean =>
  shape.kind === "bigint" || shape.checks.some(({ format }) => format?.includes("int"));

const SECRET_NAME =
  /(pass(word|phrase|code|wd)|pwd)[_-]?(confirm(ation)?|again|repeat|new|old|current|\d)?$/i;

/** Whether a field holds a password, by its name or `.meta({ as: "password" })`. */
export function isSecret(shape: Shape, name: string): boolean {
  if (shape.meta.as !== undefined) return shape.meta.as === "password";
  if (shape.kind === "union") return shape.options.some((option) => isSecret(shapeOf(option), name));
  return (shape.kind === "string" || shape.kind === "unknown") && SECRET_NAME.test(name);
}

import { isTick } from "../http/decode/scalars.ts";
import { formatOf, isWhole, leastOf, type Shape } from "../http/decode/shape.ts";
import { itemOf } from "./schema.ts";
import type { Constraints } from "./types.ts";

/** Whether the server refuses the field when it is left empty. A refinement can't be seen. */
export function isRequired(shape: Shape): boolean {
  if (shape.optional || shape.nullable || shape.emptyText) return false;
  if (isTick(shape)) return shape.kind === "choice" && !shape.values.includes(false);
  if (shape.kind === "array") return leastOf(shape) > 0;
  if (shape.kind !== "string") return shape.kind !== "unknown";
  const needsText = shape.checks.some(({ pattern }) => pattern !== undefined && "".search(pattern) < 0);
  return needsText || leastOf(shape) > 0 || formatOf(shape) !== undefined;
}

export function mostOf(shape: Shape): number | undefined {
  const limits = shape.checks.flatMap((check) => check.maximum ?? check.length ?? check.size ?? []);
  return limits.length > 0 ? Math.min(...limits) : undefined;
}

/** `writeDate` gives a limit in the form that the control takes. */
export function constraintsOf(shape: Shape, writeDate: (date: Date) => string): Constraints {
  const all = { required: isRequired(shape) || undefined, ...rulesOf(shape, writeDate) };
  return Object.fromEntries(Object.entries(all).filter(([, value]) => value !== undefined));
}

function rulesOf(shape: Shape, writeDate: (date: Date) => string): Constraints {
  switch (shape.kind) {
    case "string":
      return { minlength: leastOf(shape) || undefined, maxlength: mostOf(shape), pattern: patternOf(shape) };
    case "number":
    case "bigint": {
      const multiple = shape.checks.find(({ check }) => check === "multiple_of")?.value;
      const step = multiple === undefined ? (isWhole(shape) ? 1 : undefined) : Number(multiple);
      return { min: bound(shape, 1, step), max: bound(shape, -1, step), step: step ?? "any" };
    }
    case "date": {
      const [min, max] = [bound(shape, 1), bound(shape, -1)].map((time) =>
        time === undefined ? undefined : writeDate(new Date(time)),
      );
      return { min, max };
    }
    default: {
      const accept = itemOf(shape).checks.findLast(({ mime }) => mime)?.mime;
      return { accept: accept?.join(","), multiple: shape.kind === "array" || undefined };
    }
  }
}

/** The tightest lower (1) or upper (-1) limit. Browsers count steps from `min`, so it must be on one. */
function bound(shape: Shape, side: 1 | -1, step?: number): number | undefined {
  const limits = shape.checks
    .filter(({ check }) => check === (side === 1 ? "greater_than" : "less_than"))
    .map(({ value, inclusive }) => {
      const limit = Number(value) * side;
      if (step === undefined) return limit;
      const steps = Number((limit / step).toPrecision(15));
      return Number(((inclusive ? Math.ceil(steps) : Math.floor(steps) + 1) * step).toPrecision(15));
    });
  return limits.length > 0 ? Math.max(...limits) * side + 0 : undefined;
}

/** Only where the browser would agree with the server: it knows no flags, and tests the text untrimmed. */
function patternOf(shape: Shape): string | undefined {
  const pattern = shape.checks.find(({ format }) => format === "regex")?.pattern;
  if (!pattern || /[ims]/.test(pattern.flags) || shape.checks.some(({ check }) => check === "overwrite")) {
    return undefined;
  }
  const { source } = pattern;
  try {
    new RegExp(source, "v");
  } catch {
    return undefined;
  }
  return /^\^[^|]*[^\\|]\$$/.test(source) ? source : `.*(?:${source}).*`;
}

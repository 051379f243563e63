import { twMerge } from "tailwind-variants";

type Source = object | false | null | undefined;

type Defined<T> = Exclude<T, undefined>;

/** `Later` over `Earlier`, where a missing or `undefined` value leaves the earlier one. */
type OverrideOne<Earlier, Later> = Omit<Earlier, keyof Later> &
  Omit<Later, keyof Earlier> & {
    [K in keyof Earlier as K & keyof Later]: undefined extends Later[K & keyof Later]
      ? Earlier[K] | Defined<Later[K & keyof Later]>
      : Later[K & keyof Later];
  };

// Preact types the props of `a` and `input` as unions, whose members must stay apart.
type Override<Earlier, Later> = Earlier extends unknown
  ? Later extends unknown
    ? OverrideOne<Earlier, Later>
    : never
  : never;

type Given<T> = [Extract<T, object>] extends [never]
  ? unknown
  : [T] extends [object]
    ? T
    : Partial<Extract<T, object>>;

type Merged<Sources, Result = unknown> = Sources extends [infer First, ...infer Rest]
  ? Merged<Rest, Override<Result, Given<First>>>
  : Sources extends []
    ? Result
    : Sources extends (infer Each)[]
      ? Override<Result, Given<Each | undefined>>
      : never;

/**
 * Combines props for one element. Classes are joined with Tailwind conflicts resolved, `data-controller`
 * and `data-action` are joined, and actions for the same event all run. Otherwise the last value that
 * isn't `undefined` wins.
 *
 * @example
 * const Button = (props) => <button {...mergeProps({ type: "button", class: "px-4" }, props)} />;
 */
export function mergeProps<const Sources extends Source[]>(...sources: Sources): Merged<Sources> {
  const merged = new Map<PropertyKey, unknown>();
  for (const source of sources) {
    for (const [given, value] of Object.entries(source || {})) {
      const name = given === "className" ? "class" : given;
      if (value !== undefined) merged.set(name, combine(name, merged.get(name), value));
    }
  }
  return Object.fromEntries(merged) as Merged<Sources>;
}

function combine(name: string, earlier: unknown, later: unknown): unknown {
  if (name === "class") return twMerge(earlier as string, later as string) || undefined;
  if (name === "data-controller" || name === "data-action") {
    return [...new Set([...words(earlier), ...words(later)])].join(" ") || undefined;
  }
  if (/^on./.test(name) && holdsActions(earlier) && holdsActions(later)) {
    const actions = [...new Set([earlier, later].flat())];
    return actions.length === 1 ? actions[0] : actions;
  }
  return later;
}

function words(value: unknown): string[] {
  return value ? (String(value).match(/\S+/g) ?? []) : [];
}

function holdsActions(value: unknown): boolean {
  return [value].flat().every((each) => typeof each === "function");
}

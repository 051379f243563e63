import { badStimulusIdentifier } from "../errors/ui.ts";

type Attributes = Record<`data-${string}`, string>;

/** Each method returns attributes to spread. Combine several actions or controllers with `mergeProps`. */
export interface Stimulus {
  /** Attaches the controller to an element. */
  controller(): Attributes;
  /** Makes an element each of these targets. */
  target(...names: string[]): Attributes;
  /** A method for the element's default event, an event and its method, or a map of events to methods. */
  action(method: string): Attributes;
  action(event: string, method: string): Attributes;
  action(methods: Record<string, string | string[]>): Attributes;
  /** Strings go as they are, dates as ISO text and the rest as JSON. `null` and `undefined` are left out. */
  value(name: string, value: unknown): Attributes;
  value(values: Record<string, unknown>): Attributes;
  /** The CSS classes that a name in the controller's `static classes` stands for. */
  class(name: string, classes: string): Attributes;
  class(classes: Record<string, string>): Attributes;
}

/**
 * Writes the data attributes of one Stimulus controller.
 *
 * @example
 * const menu = stimulus("menu");
 * <div {...menu.controller()} {...menu.value({ delay: 200 })} {...menu.action({ click: "toggle" })} />
 */
export function stimulus(identifier: string): Stimulus {
  if (!/^[a-z\d][\w-]*$/i.test(identifier)) throw badStimulusIdentifier(identifier);

  const named =
    (suffix: string) =>
    (first: string | Record<string, unknown>, value?: unknown): Attributes =>
      Object.fromEntries(
        Object.entries(typeof first === "string" ? { [first]: value } : first)
          .filter(([, each]) => each !== undefined && each !== null)
          .map(([name, each]) => [`data-${identifier}-${dashed(name)}-${suffix}`, encode(each)]),
      );

  return {
    controller: () => ({ "data-controller": identifier }),
    target: (...names) => ({ [`data-${identifier}-target`]: names.join(" ") }),
    action(first: string | Record<string, string | string[]>, method?: string) {
      const map = typeof first !== "string" ? first : method ? { [first]: method } : { "": first };
      const descriptors = Object.entries(map).flatMap(([event, methods]) =>
        [methods].flat().map((each) => `${event && `${event}->`}${identifier}#${each}`),
      );
      return { "data-action": descriptors.join(" ") };
    },
    value: named("value"),
    class: named("class"),
  };
}

function dashed(name: string): string {
  return name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}

function encode(value: unknown): string {
  if (value instanceof Date) return value.toISOString();
  return typeof value === "object" ? JSON.stringify(value) : String(value);
}

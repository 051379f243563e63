import type { Row, RowKey } from "../changes/source.ts";
import { badRoot, documentRoot } from "../errors.ts";
import type { Values } from "../protocol.ts";

/** What an instance's HTML takes from its position, and must take again when it renders alone. */
export interface Place {
  readonly svg?: true;
  /** The value of the `select` that it is in. */
  readonly select?: readonly string[];
  /** It is in passed JSX, of this name. That is part of what it is known by. */
  readonly slot?: string;
  /** The style scopes and scripts of the components whose root it is. */
  readonly css?: readonly string[];
  readonly scripts?: readonly string[];
}

export const ANYWHERE: Place = {};

/** Where an instance's props come from. With its state, this is all that a re-render needs. */
export interface Inputs {
  readonly name: string;
  /** In the order of `subscribesTo`; `null` for a row prop that was left empty. */
  readonly rows: readonly (RowKey | null)[];
  /** The other props, from `sealValue`. */
  readonly props: string;
  /** The JSX in those props. */
  readonly slots?: readonly Template[];
}

/** What the parent's render had in hand, which saves loading and unsealing it. Never sealed. */
export interface Given {
  readonly rows: readonly (Row | undefined)[];
  readonly values: Values;
  /** The nearest element with an `id`, since scripts cut parts out of pages by those. */
  readonly region: unknown;
}

/** A live component in its parent's HTML. */
export interface Child extends Inputs {
  readonly key?: string;
  readonly place: Place;
  given?: Given;
}

/** The token in a form, for when JavaScript is off. */
export interface FormHole {
  readonly action: string;
  /** The instance that it runs on; empty for the one that shows the form. */
  readonly target: string;
  readonly with?: Values;
  /** The instance whose render wrote the form, likewise, and the form's name there. */
  readonly writer: string;
  readonly form: string;
}

export type Hole = Child | FormHole;

export const isChild = (hole: Hole): hole is Child => "name" in hole;

/** With its rows and key, what tells a child from its siblings. */
export const kindOf = ({ name, place }: Child): string => (place.slot ? `${name} ${place.slot}` : name);

/** One render's HTML, less what depends on the viewer's tokens. It is plain JSON, `given` aside. */
export interface Template {
  /** One more than `holes`, which go between them. */
  readonly parts: readonly string[];
  readonly holes: readonly Hole[];
  /** `action`, or `id/action` for another instance's. */
  readonly offers?: readonly string[];
  readonly css?: readonly string[];
  /** How many elements and live components are at its top level. */
  readonly roots: number;
  /** It names an instance by id, so it is right for one page only. */
  readonly personal?: boolean;
  /** Its shortest `every` interval. */
  readonly interval?: number;
}

export const NOTHING: Template = { parts: [""], holes: [], roots: 0 };

export const offerName = (action: string, target: string): string =>
  target ? `${target}/${action}` : action;

/** A copy to keep beyond this request. */
export function withoutGiven(template: Template): Template {
  const holes = template.holes.map((hole) =>
    isChild(hole) ? { ...hole, given: undefined, slots: hole.slots?.map(withoutGiven) } : hole,
  );
  return { ...template, holes };
}

export const slotsText = (slots: readonly Template[] | undefined): string =>
  slots ? JSON.stringify(slots.map(withoutGiven)) : "";

/** A live component has one element or none. */
export function checkRoot(name: string, { parts, roots }: Template): void {
  const first = parts[0] as string;
  const last = parts[parts.length - 1] as string;
  if (roots > 1) throw badRoot(name);
  // Text is escaped, so at the top level it shows as a first or last character that isn't a tag's.
  const empty = first === "" && last === "";
  if (!empty && (!roots || first[0] !== "<" || last[last.length - 1] !== ">")) throw badRoot(name);
  const tag = first[1] === "h" || first[1] === "b" ? /^<(html|head|body)[ >]/.exec(first)?.[1] : undefined;
  if (tag) throw documentRoot(name, tag);
}

import {
  type ComponentChild,
  type ComponentChildren,
  Fragment,
  isValidElement,
  toChildArray,
  type VNode,
} from "preact";
import {
  slotFilledTwice,
  slotNamedContent,
  slotsOfLiveComponent,
  slotsOverlap,
  slotWithoutComponent,
} from "../errors/ui.ts";

type Component = (props: never) => unknown;

interface Slot<C extends Component = Component, Many extends boolean = boolean> {
  readonly components: readonly C[];
  readonly many: Many;
}

type Child<C> = C extends (props: infer Props) => unknown ? VNode<Props> : never;

type Filled<Slots> = {
  -readonly [Name in keyof Slots]: Slots[Name] extends Slot<infer C, infer Many>
    ? Many extends true
      ? Child<C>[]
      : Child<C> | undefined
    : never;
} & { content: ComponentChild[] };

/**
 * A slot for at most one child, which is any of these components.
 *
 * @example
 * const { picture } = slots(children, { picture: one(Icon, Photo) });
 */
export function one<Cs extends [Component, ...Component[]]>(...components: Cs): Slot<Cs[number], false> {
  return { components, many: false };
}

/**
 * A slot for any number of children, each of which is one of these components.
 *
 * @example
 * const { items } = slots(children, { items: many(Item, Divider) });
 */
export function many<Cs extends [Component, ...Component[]]>(...components: Cs): Slot<Cs[number], true> {
  return { components, many: true };
}

/**
 * Sorts children into slots by their component, looking through arrays and fragments.
 * The other children are returned in order as `content`.
 *
 * @example
 * const { header, items, content } = slots(children, { header: one(Header), items: many(Item) });
 */
export function slots<Slots extends Record<string, Slot> & { content?: never }>(
  children: ComponentChildren,
  declared: Slots,
): Filled<Slots> {
  const slotOf = slotsByComponent(declared);
  const all = flatten(children);
  const inSlot = (name?: string): ComponentChild[] =>
    all.filter((child) => slotOf.get(typeOf(child)) === name);

  const filled = Object.entries(declared).map(([name, slot]) => {
    const found = inSlot(name);
    if (slot.many) return [name, found];
    if (found.length > 1)
      throw slotFilledTwice(
        name,
        found.map((child) => nameOf(typeOf(child))),
      );
    return [name, found[0]];
  });
  return { ...Object.fromEntries(filled), content: inSlot(undefined) };
}

function slotsByComponent(declared: Record<string, Slot>): Map<unknown, string> {
  const slotOf = new Map<unknown, string>();
  for (const [name, slot] of Object.entries(declared)) {
    if (name === "content") throw slotNamedContent();
    if (!slot?.components?.length) throw slotWithoutComponent(name);
    for (const component of slot.components) {
      if (typeof component !== "function") throw slotWithoutComponent(name);
      const other = slotOf.get(component) ?? name;
      if (other !== name) throw slotsOverlap(nameOf(component), other, name);
      slotOf.set(component, name);
    }
  }
  return slotOf;
}

function flatten(children: ComponentChildren): ComponentChild[] {
  return toChildArray(children).flatMap((child) => {
    if (!isValidElement(child)) return child === "" ? [] : [child];
    if ((child.type as { opaque?: boolean }).opaque === true) throw slotsOfLiveComponent();
    return child.type === Fragment ? flatten(child.props.children) : [child];
  });
}

function typeOf(child: ComponentChild): unknown {
  return isValidElement(child) ? child.type : undefined;
}

function nameOf(component: unknown): string {
  return `<${(component as Component).name || "Anonymous"}>`;
}

import type { ComponentChildren, JSX, VNode } from "preact";
import { outsideRender } from "../errors.ts";
import type { Component, PropsOf } from "./types.ts";

type Subscriptions<C> = C extends { subscribesTo: infer S } ? S : never;
type RowProp<C> = keyof Subscriptions<C> & keyof PropsOf<C>;
type RowOf<C> = NonNullable<PropsOf<C>[RowProp<C>]>;
type OtherProps<C> = Omit<PropsOf<C>, RowProp<C>>;

interface Operators<Value> {
  eq?: Value;
  ne?: Value;
  gt?: NonNullable<Value>;
  gte?: NonNullable<Value>;
  lt?: NonNullable<Value>;
  lte?: NonNullable<Value>;
  in?: readonly NonNullable<Value>[];
  isNull?: boolean;
}

type Tag = keyof JSX.IntrinsicElements;

type ListProps<C, As extends Tag> = {
  /** A live component with one row prop. */
  of: C;
  /** The list's element: "div" unless given. */
  as?: As;
  /** Every condition must hold. An `undefined` value is an error. */
  where?: { [Field in keyof RowOf<C>]?: RowOf<C>[Field] | Operators<RowOf<C>[Field]> };
  /** The first key sorts first, and the primary key breaks ties. */
  orderBy?: { [Field in keyof RowOf<C>]?: "asc" | "desc" };
  /** When a row leaves, the next one takes its place. */
  limit?: number;
  /** Shown in the element while there are no rows. */
  empty?: ComponentChildren;
  children?: never;
} & (Record<never, never> extends OtherProps<C> ? { props?: OtherProps<C> } : { props: OtherProps<C> }) &
  Omit<JSX.IntrinsicElements[As], "as" | "children">;

/**
 * A list of rows whose changes cost the same however long it is. `props` goes to every row, and other
 * attributes go to the element.
 *
 * @example <LiveList of={TaskRow} as="ul" where={{ projectId: 7 }} orderBy={{ id: "desc" }} limit={200} />
 */
export function LiveList<C extends Component & { subscribesTo: object }, As extends Tag = "div">(
  _props: ListProps<C, As>,
): VNode {
  // The renderer knows this function and draws the list itself.
  throw outsideRender("LiveList");
}

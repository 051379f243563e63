import { Fragment, h, isValidElement, type VNode } from "preact";
import type { Row, RowKey } from "../changes/source.ts";
import type { Definition, RowProp } from "../component/definition.ts";
import { badRow, notShareable } from "../errors.ts";
import { andThen, type MaybePromise } from "../maybe-promise.ts";
import type { Values } from "../protocol.ts";
import { AbsentRow } from "./absent-row.ts";
import type { Frame, Setting, Visited } from "./frame.ts";
import { listedRow } from "./list.ts";
import { addressOf } from "./owners.ts";
import { elementAbove, inheritedBy, placeOf } from "./position.ts";
import type { Child, Place, Template } from "./template.ts";
import { sealedFlat, sealValue, unsealValue } from "./values.ts";

const LARGE_PROPS = 4096;

/** Renders JSX that is being passed to a live component. */
type RenderSlot = (jsx: VNode, setting: Setting) => MaybePromise<Template>;

/** What a live child has in common with the sibling before it, in a list. */
interface Memo {
  parent: Visited;
  top: boolean;
  key: unknown;
  place: Place;
  region: unknown;
  definition?: Definition;
  passed?: Values;
  props: string;
  values: Values;
}

/** Turns the JSX of a live component into what its instance is made from. */
export function describeChild(
  vnode: Visited,
  frame: Frame,
  definition: Definition,
  renderSlot: RenderSlot,
): MaybePromise<Child> {
  const { renderer } = frame.scope.pass;
  const memo = locate(vnode, frame);
  if (memo.top) frame.roots++;

  // Made at their size: an array that is pushed to takes room for seventeen, and these live as long as the page's render.
  const rows = new Array<RowKey | null>(definition.rows.length);
  const givenRows = new Array<Row | undefined>(rows.length);
  for (let index = 0; index < rows.length; index++) {
    const rowProp = definition.rows[index] as RowProp;
    const row = (vnode.props[rowProp.prop] ?? undefined) as Row | undefined;
    const absent = row instanceof AbsentRow;
    if (absent) rows[index] = row.key;
    else rows[index] = row === undefined ? null : keyOf(definition, rowProp, row, renderer.development);
    givenRows[index] = absent ? undefined : row;
  }

  let slots: MaybePromise<Template>[] | undefined;
  if (memo.definition !== definition || !samePassed(definition, memo.passed, vnode.props)) {
    const passed = passedProps(definition, vnode.props);
    // Sealing would only say that `of` is a function.
    if (definition === renderer.registry.list) listedRow(renderer, passed.of);
    const found: MaybePromise<Template>[] = [];
    let unnamed = 0;
    memo.props = sealValue(passed, renderer.registry, definition.name, "prop", {
      address(spec) {
        frame.personal = true;
        return addressOf(frame.scope, spec);
      },
      slot(jsx) {
        if (definition.statics.shared) throw notShareable(definition.name, "JSX in a prop");
        const slot = Object.keys(passed).find((prop) => passed[prop] === jsx) || `#${unnamed++}`;
        const template = renderSlot(jsx, { place: { svg: memo.place.svg }, slot });
        if (template instanceof Promise) template.catch(() => {});
        return found.push(template) - 1;
      },
    });
    if (memo.props.length > LARGE_PROPS) {
      renderer.warn(
        `${definition.name} has over ${LARGE_PROPS} characters of props, which travel in its token with every request. Name rows in subscribesTo, or pass an id and query.`,
      );
    }
    // The first render gets what a later one will: bound actions, opaque JSX and copies.
    memo.values = sealedFlat(memo.props) ? passed : unsealValue(memo.props, renderer.registry, found);
    slots = found.length ? found : undefined;
    memo.definition = slots ? undefined : definition;
    memo.passed = vnode.props;
  }

  const key = vnode.key ?? memo.key;
  const child: Child = {
    name: definition.name,
    rows,
    props: memo.props,
    slots: undefined,
    key: key == null ? undefined : String(key),
    place: memo.place,
    given:
      rows.length && !handsOverRows(frame)
        ? undefined
        : { rows: givenRows, values: memo.values, region: memo.region },
  };
  return slots ? withSlots(child, slots, frame) : child;
}

/** In a re-render, a row may come out of the parent's props or state, and be as old as its token. */
const handsOverRows = ({ scope: { pass, instance } }: Frame): boolean =>
  pass.first || instance?.definition === pass.renderer.registry.list;

function withSlots(child: Child, slots: MaybePromise<Template>[], frame: Frame): MaybePromise<Child> {
  const all = slots.some((slot) => slot instanceof Promise) ? Promise.all(slots) : (slots as Template[]);
  return andThen(all, (templates) => {
    // The slots in `values` look their templates up in this same list.
    slots.splice(0, slots.length, ...templates);
    frame.personal ||= templates.some((template) => template.personal);
    return { ...child, slots: templates };
  });
}

function locate(vnode: Visited, frame: Frame): Memo {
  const last = frame.memo as Memo | undefined;
  if (last?.parent === vnode.__) return last;
  const inherited = inheritedBy(vnode, frame);
  const memo: Memo = {
    props: "",
    values: {},
    ...last,
    parent: vnode.__,
    top: inherited.top,
    key: inherited.key,
    place: placeOf(vnode, frame, inherited),
    region: elementAbove(vnode, frame, ({ props }) => props.id),
  };
  frame.memo = memo;
  return memo;
}

function isRowProp(definition: Definition, name: string): boolean {
  for (const { prop } of definition.rows) if (prop === name) return true;
  return false;
}

function samePassed(definition: Definition, before: Values | undefined, now: Values): boolean {
  if (!before) return false;
  for (const name in now) {
    if (now[name] === before[name]) continue;
    if (!now[name] || !before[name] || !isRowProp(definition, name)) return false;
  }
  for (const name in before) if (!(name in now)) return false;
  return true;
}

const holdsJsx = (value: unknown): boolean =>
  Array.isArray(value) ? value.some(holdsJsx) : isValidElement(value);

function passedProps(definition: Definition, props: Values): Values {
  const passed: Values = {};
  for (const name in props) {
    const value = props[name];
    if (value === undefined || (value !== null && isRowProp(definition, name))) continue;
    passed[name] = name === "children" && holdsJsx(value) ? h(Fragment, null, value as VNode) : value;
  }
  return passed;
}

function keyOf({ name }: Definition, { prop, table }: RowProp, row: Row, development: boolean): RowKey {
  const key = typeof row === "object" ? table.keyOf(row) : undefined;
  if (key === undefined) throw badRow(name, prop, `is not a row of ${table.name} with its primary key`);
  if (development) {
    const missing = table.fields.filter((field) => !(field in row));
    if (missing.length) throw badRow(name, prop, `lacks ${missing.join(", ")}`);
    const extra = Object.keys(row).filter((field) => !table.fields.includes(field));
    if (extra.length) throw badRow(name, prop, `has ${extra.join(", ")}, which ${table.name} does not`);
  }
  return key;
}

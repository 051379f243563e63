import { type ComponentChildren, h } from "preact";
import type { Dependency } from "../changes/change.ts";
import type { KeyEdit } from "../changes/list-edits.ts";
import type { List, ListQuery, Row, RowKey } from "../changes/source.ts";
import type { Definition, RowProp } from "../component/definition.ts";
import { nameOf } from "../component/registry.ts";
import type { Component } from "../component/types.ts";
import { badList } from "../errors.ts";
import type { Edit, Values } from "../protocol.ts";
import { AbsentRow } from "./absent-row.ts";
import { childIds, fingerprint } from "./ids.ts";
import type { Instance } from "./instance.ts";
import type { Renderer } from "./renderer.ts";
import { sealValue } from "./values.ts";

/** A `LiveList`'s props, checked. */
export interface ListPlan {
  readonly row: Definition;
  readonly rowProp: RowProp;
  /** Equal for lists that show the same rows. */
  name(): string;
  readonly list: List;
  readonly limit: number | undefined;
  /** The `key` of every row. */
  readonly key: string | undefined;
  readonly dependency: Dependency;
  /** The list's element with these rows in it. */
  jsx(rows: readonly (Row | AbsentRow)[], whenEmpty: boolean): ComponentChildren;
}

export function listedRow({ registry }: Renderer, of: unknown): Definition {
  const row = typeof of === "function" && registry.listed(of as Component);
  if (!row)
    throw badList(
      "needs a live component in `of`: one with subscribesTo that is in createLive({ components })",
    );
  return row;
}

export function planList(renderer: Renderer, props: Values): ListPlan {
  const { of, as = "div", where, orderBy, limit, empty, props: passed, children, ...attributes } = props;
  const row = listedRow(renderer, of);
  const [rowProp, ...others] = row.rows;
  if (!rowProp || others.length) {
    throw badList(`needs ${nameOf(row.component)}.subscribesTo to name exactly one row`);
  }
  if (typeof as !== "string") throw badList('needs a tag name in `as`, such as "ul"');
  if (children !== undefined) throw badList("takes no children. Pass `empty`, or put them beside it");
  const query = { where, orderBy, limit } as ListQuery;
  const list = rowProp.table.list(query);
  // Rows are told apart by their primary keys, but `persist` applies only to an instance with a `key`.
  const key = row.statics.persist ? "LiveList" : undefined;
  const rowJsx = (value: Row | AbsentRow): ComponentChildren =>
    h(row.component as () => null, { ...(passed as Values), key, [rowProp.prop]: value } as object);
  return {
    row,
    rowProp,
    name: () => row.name + sealValue({ ...query }, renderer.registry, "LiveList", "prop"),
    list,
    key,
    limit: query.limit,
    dependency: { ...list.dependency, only: rowProp.only },
    jsx: (rows, whenEmpty) =>
      h(as, attributes, rows.length || !whenEmpty ? rows.map(rowJsx) : (empty as ComponentChildren)),
  };
}

/** Names a sequence of keys, and remembers it for a while, so that later changes can be sent as edits. */
export function digestOf(renderer: Renderer, keys: readonly RowKey[]): string {
  const digest = fingerprint(JSON.stringify(keys));
  // The pages that show these rows all hold on to one array.
  if (!renderer.listKeys.get(digest)) renderer.listKeys.set(digest, keys, keys.length + 10);
  return digest;
}

/** The edits that take a list from the rows that its token names to those that `digest` names. */
export interface ListDelta {
  readonly edits: readonly KeyEdit[];
  readonly digest: string;
}

/** With a delta, the list's element holds only the rows that are new to it. */
export async function listJsx(
  instance: Instance,
  props: Values,
  delta?: ListDelta,
): Promise<ComponentChildren> {
  const { renderer, rows: loader } = instance.pass;
  const plan = planList(renderer, props);
  const { table } = plan.rowProp;
  if (delta) {
    instance.digest = delta.digest;
    const added = new Set(delta.edits.filter((edit) => edit[2]).map(([key]) => key));
    // One that has been deleted since keeps its place, because later edits may be relative to it.
    const load = async (key: RowKey): Promise<Row | AbsentRow> =>
      (await loader.load(table, key)) ?? new AbsentRow(key);
    return plan.jsx(await Promise.all([...added].map(load)), false);
  }
  const rows = await plan.list.rows();
  instance.digest = digestOf(
    renderer,
    rows.map((row) => table.keyOf(row) as RowKey),
  );
  return plan.jsx(rows, true);
}

/** What a list reads. It is in no token, since the stream watches it for all the list's pages at once. */
export function listDependencies({ pass: { renderer }, definition, values }: Instance): Dependency[] {
  return definition === renderer.registry.list && values ? [planList(renderer, values).list.dependency] : [];
}

/** A delta's edits, by the ids that the rows have in this list's page. */
export function rowEdits(list: Instance, { edits }: ListDelta): Edit[] {
  const { row, key: rowKey } = planList(list.pass.renderer, list.values ?? {});
  const name = childIds(list.id, list.page.nonce);
  // Remembered, since a key that is named twice gets a second id.
  const ids = new Map<RowKey, string>();
  const idOf = (key: RowKey): string => {
    if (!ids.has(key)) ids.set(key, name(row.name, [key], rowKey));
    return ids.get(key) as string;
  };
  return edits.map(([key, before]) =>
    before === undefined ? [idOf(key)] : [idOf(key), before === null ? null : idOf(before)],
  );
}

import { createHash } from "node:crypto";
import { type ComponentChildren, h } from "preact";
import type { Dependency } from "../changes/change.ts";
import type { List, ListQuery, Row, RowKey } from "../changes/source.ts";
import type { Definition, RowProp } from "../component/definition.ts";
import { nameOf } from "../component/registry.ts";
import type { Component } from "../component/types.ts";
import { badList } from "../errors.ts";
import type { Values } from "../protocol.ts";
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
  readonly dependency: Dependency;
  /** The list's element with these rows in it. */
  jsx(rows: readonly Row[], whenEmpty: boolean): ComponentChildren;
}

export function planList(renderer: Renderer, props: Values): ListPlan {
  const { of, as = "div", where, orderBy, limit, empty, props: passed, children, ...attributes } = props;
  const row = typeof of === "function" ? renderer.registry.listed(of as Component) : undefined;
  if (!row) throw badList("needs a live component in `of`");
  const [rowProp, ...others] = row.rows;
  if (!rowProp || others.length) {
    throw badList(`needs ${nameOf(row.component)}.subscribesTo to name exactly one row`);
  }
  if (typeof as !== "string") throw badList('needs a tag name in `as`, such as "ul"');
  if (children !== undefined) throw badList("takes no children. Pass `empty`, or put them beside it");
  const query = { where, orderBy, limit } as ListQuery;
  const list = rowProp.table.list(query);
  const rowJsx = (value: Row): ComponentChildren =>
    h(row.component as () => null, { ...(passed as Values), [rowProp.prop]: value } as object);
  return {
    row,
    rowProp,
    name: () => row.name + sealValue({ ...query }, renderer.registry, "LiveList", "prop"),
    list,
    dependency: { ...list.dependency, only: rowProp.only },
    jsx: (rows, whenEmpty) =>
      h(as, attributes, rows.length || !whenEmpty ? rows.map(rowJsx) : (empty as ComponentChildren)),
  };
}

/** Names a sequence of keys, and remembers it for a while, so that later changes can be sent as edits. */
export function digestOf(renderer: Renderer, keys: readonly RowKey[]): string {
  const digest = createHash("sha256").update(JSON.stringify(keys)).digest("base64url").slice(0, 12);
  renderer.listKeys.set(digest, keys, keys.length + 10);
  return digest;
}

/** A list that is rendered for the rows that are new to it alone. */
export interface ListUpdate {
  readonly added: readonly RowKey[];
  readonly digest: string;
}

export async function listJsx(
  instance: Instance,
  props: Values,
  update?: ListUpdate,
): Promise<ComponentChildren> {
  const { renderer, rows: loader } = instance.pass;
  const plan = planList(renderer, props);
  const { table } = plan.rowProp;
  if (update) {
    instance.digest = update.digest;
    const loaded = await Promise.all(update.added.map((key) => loader.load(table, key)));
    return plan.jsx(
      loaded.filter((row) => row !== undefined),
      false,
    );
  }
  const rows = await plan.list.rows();
  instance.digest = digestOf(
    renderer,
    rows.map((row) => table.keyOf(row) as RowKey),
  );
  return plan.jsx(rows, true);
}

import type { KeyEdit } from "../changes/list-edits.ts";
import type { RowKey } from "../changes/source.ts";
import { LiveError } from "../errors.ts";
import type { Edit, Fragment, RenderReply } from "../protocol.ts";
import { blame, describeFailure } from "./failure.ts";
import { childIds } from "./ids.ts";
import type { Instance } from "./instance.ts";
import { planList } from "./list.ts";
import type { Pass } from "./pass.ts";
import { missingRow } from "./props.ts";
import type { Opened } from "./snapshot.ts";
import { fragmentHtml } from "./stitch.ts";
import { instanceFrom, renderInstance } from "./tree.ts";

/** The edits that take a list from the rows that its token names to those that `digest` names. */
export interface ListDelta {
  readonly edits: readonly KeyEdit[];
  readonly digest: string;
}

/** Re-renders one instance from its token. A render that throws gives a fragment with no HTML. */
export async function renderFragment(pass: Pass, held: Opened, delta?: ListDelta): Promise<Fragment> {
  const { id } = held;
  const instance = instanceFrom(pass, held);
  try {
    const added = delta && [...new Set(delta.edits.filter((edit) => edit[2]).map(([key]) => key))];
    await renderInstance(instance, delta && { added: added as RowKey[], digest: delta.digest });
    if (outlivesRow(instance)) return { id, token: renewed(pass, held) };
    const edits = delta && instance.status === "shown" ? rowEdits(instance, delta) : undefined;
    // A row that was deleted again before it could be rendered leaves the list one short of the digest.
    if (edits === null) return renderFragment(pass, held);
    // The stream's server made the edits, so it already watches the list as it now is.
    if (edits) instance.held = { ...held, digest: instance.digest };
    // Its rows were not read again, so it is no more current than it was.
    return { id, html: fragmentHtml(instance, edits && held.cursor), edits };
  } catch (error) {
    if (error instanceof LiveError && error.status) throw error;
    const component = blame(error, held.name);
    pass.renderer.report(error, { kind: "render", component });
    const failure = pass.renderer.development ? describeFailure(error, component) : "";
    return { id, token: renewed(pass, held), failure };
  }
}

/** The old token with the newest state: an action's `set` holds even when the render after it fails. */
function renewed(pass: Pass, held: Opened): string {
  return pass.tokens.sealInstances([{ ...held, state: pass.known.get(held.id)?.state }], held.cursor);
}

function outlivesRow({ status, definition, rows, loadedRows }: Instance): boolean {
  if (status !== "gone") return false;
  const only = definition.rows[missingRow(rows, loadedRows)]?.only;
  return only !== undefined && !only.includes("delete");
}

function rowEdits(list: Instance, delta: ListDelta): Edit[] | null {
  const { name } = planList(list.pass.renderer, list.values ?? {}).row;
  // A new namer for each, since one gives another id to a key that it has seen.
  const idOf = (key: RowKey): string => childIds(list.id, list.page.nonce)(name, [key]);
  const rendered = new Set(list.children.map((child) => (typeof child === "string" ? child : child.id)));
  const edits: Edit[] = [];
  for (const [key, before, added] of delta.edits) {
    const id = idOf(key);
    if (added && !rendered.has(id)) return null;
    edits.push(before === undefined ? [id] : [id, before === null ? null : idOf(before)]);
  }
  return edits;
}

export function replyOf(pass: Pass, fragments: Fragment[]): RenderReply {
  return { cursor: pass.cursor, fragments, css: pass.css.size ? [...pass.css] : undefined };
}

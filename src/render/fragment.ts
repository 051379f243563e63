import { LiveError } from "../errors.ts";
import { andThen, type MaybePromise } from "../maybe-promise.ts";
import type { Fragment, RenderReply } from "../protocol.ts";
import { blame, describeFailure } from "./failure.ts";
import type { Instance } from "./instance.ts";
import { type ListDelta, rowEdits } from "./list.ts";
import { withState } from "./offers.ts";
import type { Pass } from "./pass.ts";
import { missingRow } from "./props.ts";
import type { Opened } from "./snapshot.ts";
import { fragmentHtml } from "./stitch.ts";
import { instanceFrom, renderInstance } from "./tree.ts";

/** Re-renders one instance from its token. A render that throws gives a fragment with no HTML. */
export function renderFragment(pass: Pass, held: Opened, delta?: ListDelta): MaybePromise<Fragment> {
  try {
    const instance = instanceFrom(pass, held);
    const fragment = andThen(renderInstance(instance, delta), () => fragmentOf(instance, held, delta));
    return fragment instanceof Promise ? fragment.catch((error) => failed(pass, held, error)) : fragment;
  } catch (error) {
    return failed(pass, held, error);
  }
}

function fragmentOf(instance: Instance, held: Opened, delta: ListDelta | undefined): Fragment {
  const { id, pass } = instance;
  if (outlivesRow(instance)) return { id, token: renewed(pass, held) };
  const edits = delta && instance.status === "shown" ? rowEdits(instance, delta) : undefined;
  // The stream's server made the edits, so it already watches the list as it now is.
  if (edits) instance.held = { ...held, digest: instance.digest };
  // Its rows were not read again, so it is no more current than it was.
  return { id, html: fragmentHtml(instance, edits && held.cursor), edits };
}

/** A refusal of the whole request is rejected, not thrown, so that the fragments begun before it are awaited. */
function failed(pass: Pass, held: Opened, error: unknown): MaybePromise<Fragment> {
  if (error instanceof LiveError && error.status) return Promise.reject(error);
  const component = blame(error, held.name);
  pass.renderer.report(error, { kind: "render", component });
  const failure = pass.renderer.development ? describeFailure(error, component) : "";
  return { id: held.id, token: renewed(pass, held), failure };
}

/** The old token with the newest state: an action's `set` holds even when the render after it fails. */
function renewed(pass: Pass, held: Opened): string {
  return pass.tokens.sealInstances([withState(held, pass.known.get(held.id)?.state)], held.cursor);
}

function outlivesRow({ status, definition, rows, loadedRows }: Instance): boolean {
  if (status !== "gone") return false;
  const only = definition.rows[missingRow(rows, loadedRows)]?.only;
  return only !== undefined && !only.includes("delete");
}

export function replyOf(pass: Pass, fragments: Fragment[]): RenderReply {
  return { cursor: pass.cursor, fragments, css: pass.css.size ? [...pass.css] : undefined };
}

import type { Context } from "hono";
import type { KeyEdit } from "../changes/list-edits.ts";
import { allOf, andThen } from "../maybe-promise.ts";
import { moment } from "../moment.ts";
import type { RenderReply, RenderRequest } from "../protocol.ts";
import { renderFragment, replyOf } from "../render/fragment.ts";
import { type ListDelta, planList } from "../render/list.ts";
import { type Audience, committed } from "../render/pass.ts";
import { RecentRows } from "../render/recent-rows.ts";
import type { Renderer } from "../render/renderer.ts";
import type { Opened } from "../render/snapshot.ts";
import { Tokens } from "../render/tokens.ts";
import { unsealValue } from "../render/values.ts";
import { readJson } from "./body.ts";
import { Holdings } from "./holdings.ts";
import { renderRequest } from "./requests.ts";
import { jsonReply, type Server, viewerOf } from "./server.ts";

/** Follows the stream's edits from the rows that a list's token names. Undefined means render it whole. */
function followDeltas(renderer: Renderer, list: Opened, deltas: readonly string[]): ListDelta | undefined {
  if (list.digest === undefined) return undefined;
  const name = planList(renderer, unsealValue(list.props, renderer.registry)).name();
  const tokens = new Tokens(renderer);
  const edits: KeyEdit[] = [];
  let { digest } = list;
  for (const sealed of deltas) {
    const delta = tokens.open<ListDelta>("delta", sealed, name + digest)?.[1];
    if (!delta) return undefined;
    edits.push(...delta.edits);
    digest = delta.digest;
  }
  return { edits, digest };
}

export function renderAll(
  renderer: Renderer,
  audience: Audience,
  request: RenderRequest,
  holdings: Holdings,
  freshAfter = 0,
): Promise<RenderReply> {
  const targets = [...new Set(request.render)].map((id) => holdings.snapshot(id));
  const deltas = new Map<string, ListDelta | undefined>();
  for (const held of request.instances) {
    if (held.deltas) deltas.set(held.id, followDeltas(renderer, holdings.snapshot(held.id), held.deltas));
  }
  return committed(renderer, audience, (pass) => {
    pass.known = holdings.known;
    pass.freshAfter = freshAfter;
    pass.rows = new RecentRows(pass);
    if (request.cursor && request.cursor[0] !== pass.cursor[0]) {
      // Another server holds the page's stream, and only its own cursor means anything to it. It may have
      // heard of a commit that this one has not, so nothing that was read earlier will do.
      pass.cursor = request.cursor;
      pass.freshAfter = moment();
    }
    const fragments = targets.map((target) => renderFragment(pass, target, deltas.get(target.id)));
    return andThen(allOf(fragments), (rendered) => replyOf(pass, rendered));
  });
}

export async function fragmentsRoute(server: Server, c: Context, path: string): Promise<Response> {
  const request = renderRequest(await readJson(c, server.limits));
  const found = viewerOf(server, c);
  // This runs for every viewer of every change, and on Node 20 each await pays for async storage.
  const viewer = found instanceof Promise ? await found : found;
  const audience = { path, viewer, search: request.search ?? "", c };
  const holdings = new Holdings(server.renderer, audience, request);
  return jsonReply(c, await server.gate.run(() => renderAll(server.renderer, audience, request, holdings)));
}

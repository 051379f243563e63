import { DEFAULT_PATH, encodePart, type Meta } from "../protocol.ts";
import { shownClientState } from "./client-state.ts";
import { childIds } from "./ids.ts";
import type { Instance } from "./instance.ts";
import { subscriptionText } from "./snapshot.ts";
import { isChild, kindOf } from "./template.ts";
import { viewerText } from "./tokens.ts";

/** The ids that the live components in its slots would have, if it showed them. */
function hiddenBy({ id, page, slots = [], children }: Instance): string[] | undefined {
  const idOf = childIds(id, page.nonce);
  const shown = new Set(children.map((child) => (typeof child === "string" ? child : child.id)));
  const hidden = slots
    .flatMap(({ holes }) => holes.filter(isChild))
    .map((child) => idOf(kindOf(child), child.rows, child.key))
    .filter((childId) => !shown.has(childId));
  return hidden.length ? hidden : undefined;
}

function metaOf(instance: Instance, top: boolean): Meta {
  const { pass, definition, held } = instance;
  const meta: Meta = {};
  if (top && pass.audience.path !== DEFAULT_PATH) meta.path = pass.audience.path;
  if (instance.client) {
    const { client, url } = shownClientState(instance);
    const local = definition.clientState.filter(({ mode }) => mode === "local").map(({ key }) => key);
    if (client) meta.client = client;
    if (client && local.length) meta.local = local;
    if (url) meta.url = url;
  }
  if (instance.state) meta.state = 1;
  if (definition.statics.persist && instance.key !== undefined) {
    const identity = [viewerText(pass.viewer?.id), instance.name, instance.rows, instance.key];
    meta.persist = pass.renderer.sealer.name(JSON.stringify(identity));
  }
  const hidden = instance.slots && instance.status === "shown" && hiddenBy(instance);
  if (hidden) meta.hidden = hidden;
  if (instance.status === "lazy") meta.lazy = 1;
  if (instance.share) meta.share = instance.share[0];
  if (instance.digest) meta.digest = instance.digest;
  if (held) {
    const kept = instance.token !== undefined && instance.token === pass.known.get(instance.id)?.soleToken;
    if (kept || subscriptionText(held) === subscriptionText(instance)) meta.same = 1;
  }
  return meta;
}

// Neighbouring rows mostly have the same, and encoding it costs more than comparing.
let lastJson = "{}";
let lastEncoded = "";

export function markerOf(instance: Instance, top: boolean): string {
  const meta = metaOf(instance, top);
  let encoded = "";
  for (const _ in meta) {
    const json = JSON.stringify(meta);
    if (json !== lastJson) lastEncoded = encodePart(meta);
    lastJson = json;
    encoded = lastEncoded;
    break;
  }
  const { id, token = "" } = instance;
  if (encoded) return `${id},${token},${encoded}`;
  return token ? `${id},${token}` : id;
}

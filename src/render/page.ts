import type { ComponentChildren } from "preact";
import { hash, newNonce, withNonce } from "./ids.ts";
import { type Parent, RenderScope } from "./instance.ts";
import { appContext, preactOnly, renderJsx } from "./jsx.ts";
import type { Pass } from "./pass.ts";
import { NO_LINEAGE } from "./snapshot.ts";
import { ANYWHERE } from "./template.ts";
import { renderChildren } from "./tree.ts";

/** Renders the JSX of a route. `ordinal` tells apart several calls for one request. */
export async function renderPage(
  pass: Pass,
  jsx: ComponentChildren,
  url: URL,
  ordinal: number,
): Promise<Parent> {
  const page = { nonce: newNonce(), url: url.origin + url.pathname };
  const path = hash(`${ordinal}${url.pathname}`);
  const scope = new RenderScope(pass, page.url + url.search, undefined, path);
  preactOnly(jsx, scope);
  const template = await renderJsx(jsx, scope, { place: ANYWHERE }, await appContext(pass, scope.url));
  const root: Parent = { id: withNonce(path, page.nonce), page, template, children: [] };
  await renderChildren(pass, root, NO_LINEAGE);
  return root;
}

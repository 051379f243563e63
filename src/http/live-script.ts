import { h, type VNode } from "preact";
import { addAsset } from "../component/assets.ts";
import { activeScope } from "../component/scope.ts";
import { outsideRender } from "../errors.ts";
import { RenderScope } from "../render/instance.ts";
import { CLIENT } from "./client.generated.ts";
import { nonces } from "./stylesheets.ts";

const client = addAsset("js", CLIENT);

/**
 * Loads the client. Put it in `<head>`, before other scripts: it notes the server's HTML before they alter it.
 *
 * @example <head><LiveScript /></head>
 */
export function LiveScript({ nonce }: { nonce?: string }): VNode {
  const scope = activeScope();
  if (!(scope instanceof RenderScope)) throw outsideRender("<LiveScript />");
  const { c } = scope.pass.audience;
  if (c && nonce) nonces.set(c, nonce);
  return h("script", { src: `${scope.pass.audience.path}/assets/${client.name}`, nonce }) as VNode;
}

import { readers } from "../../changes/tracking.ts";
import { Scope } from "../../component/scope.ts";
import type { Values } from "../../protocol.ts";
import type { Instance } from "../../render/instance.ts";
import { type Audience, Pass } from "../../render/pass.ts";
import type { Renderer } from "../../render/renderer.ts";
import type { Subscription } from "./stream.ts";

/** Calls `onConnect`, and returns what calls `onDisconnect`, after that has ended. */
export function arrive(
  { pass, definition, scope, props: sealed }: Instance,
  props: Values,
): Subscription["presence"] {
  const { path, viewer, search } = pass.audience;
  return present(pass.renderer, { path, viewer, search }, definition, scope.url, props, sealed);
}

// Apart from `arrive`, so that what it keeps for the life of the stream doesn't hold the whole request.
function present(
  renderer: Renderer,
  audience: Audience,
  { name, statics }: Instance["definition"],
  url: string,
  props: Values,
  sealed: string,
): Subscription["presence"] {
  const call = async (kind: "connect" | "disconnect"): Promise<void> => {
    const callback = kind === "connect" ? statics.onConnect : statics.onDisconnect;
    try {
      // Awaited inside the scope, so that a Drizzle builder runs there.
      await readers.run(new Scope(new Pass(renderer, audience), url), async () => await callback?.(props));
    } catch (error) {
      renderer.report(error, { kind, component: name });
    }
  };
  // Deferred, since the hub is in the middle of changing its subscriptions.
  const connected = Promise.resolve().then(() => call("connect"));
  return {
    props: sealed,
    leave: () => renderer.finishing(connected.then(() => call("disconnect"))),
  };
}

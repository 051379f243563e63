import { readers } from "../../changes/tracking.ts";
import { Scope } from "../../component/scope.ts";
import type { Values } from "../../protocol.ts";
import type { Instance } from "../../render/instance.ts";
import { type Audience, Pass } from "../../render/pass.ts";
import type { Renderer } from "../../render/renderer.ts";
import type { Snapshot } from "../../render/snapshot.ts";
import type { Subscription } from "./stream.ts";

/** State counts only through the streams that it names, so a counter doesn't reconnect on each click. */
const placeOf = ({ props, streams }: Snapshot): string => props + (streams ?? []).join();

/** With the same props and named streams an instance has not left, so neither callback runs. */
export const isStaying = (earlier: Subscription | undefined, snapshot: Snapshot): boolean =>
  earlier?.presence?.place === placeOf(snapshot);

/** Calls `onConnect`, and returns what calls `onDisconnect`, after that has ended. */
export function arrive(
  { pass, definition, scope }: Instance,
  snapshot: Snapshot,
  props: Values,
): Subscription["presence"] {
  const { path, viewer, search } = pass.audience;
  return present(pass.renderer, { path, viewer, search }, definition, scope.url, props, placeOf(snapshot));
}

// Apart from `arrive`, so that what it keeps for the life of the stream doesn't hold the whole request.
function present(
  renderer: Renderer,
  audience: Audience,
  { name, statics }: Instance["definition"],
  url: string,
  props: Values,
  place: string,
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
    place,
    leave: () => renderer.finishing(connected.then(() => call("disconnect"))),
  };
}

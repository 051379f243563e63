import { DEFAULT_PATH } from "../src/protocol.ts";
import { startConnection } from "./connection.ts";
import { noteEdit } from "./controls.ts";
import { startKeepingHidden } from "./hidden-slots.ts";
import { restrainBoost } from "./htmx.ts";
import { arrived, sighted } from "./instances.ts";
import { noteScroll } from "./move.ts";
import { observeDocument } from "./observer.ts";
import { startReloading } from "./outdated.ts";
import { startPending } from "./pending.ts";
import { startPersisting } from "./persist.ts";
import { hasStale, startRefreshing } from "./refresh.ts";
import { link, setStatus } from "./status.ts";
import { startSubscribing } from "./subscriptions.ts";
import { startUrlState } from "./url-state.ts";
import { wire } from "./wiring.ts";

/** Tests wait on what is under this name. It also keeps a second copy of the client from starting. */
const HANDLE = Symbol.for("hono-live");

function start(): void {
  const source = (document.currentScript as HTMLScriptElement | null)?.getAttribute("src") ?? "";
  link.path = /^(\/.*)\/assets\/[\da-f]{12}\.js$/.exec(source)?.[1] ?? DEFAULT_PATH;
  arrived.on(({ parent, meta }) => {
    if (!parent) link.path = meta.path ?? DEFAULT_PATH;
  });
  sighted.on(wire);
  addEventListener("input", noteEdit, true);
  addEventListener("scroll", noteScroll, true);
  restrainBoost();
  setStatus("connecting");
  startRefreshing();
  startSubscribing();
  startPending();
  startPersisting();
  startKeepingHidden();
  startUrlState();
  const restoreDrafts = startReloading();
  observeDocument(() => {
    restoreDrafts();
    startConnection();
  });
}

if (!(HANDLE in window)) {
  Object.assign(window, {
    [HANDLE]: { isIdle: (): boolean => link.status !== "connecting" && !link.busy && !hasStale() },
  });
  start();
}

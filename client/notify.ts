import type { UserError } from "../src/protocol.ts";

const TOAST_MS = 8000;

const TOAST_STYLE =
  "position:fixed;inset:auto 1rem 1rem;margin:0 auto;width:fit-content;max-width:min(44rem,100% - 2rem);max-height:60vh;overflow:auto;box-sizing:border-box;padding:.75rem 1rem;border:0;border-radius:.5rem;background:#991b1b;color:#fff;font:.95rem/1.4 system-ui,sans-serif;white-space:pre-wrap;box-shadow:0 4px 16px #0005;z-index:2147483647";

/** Fires a bubbling event at the node, or as near as can hear it. False if a listener cancelled it. */
export function fire(node: Node | undefined, name: string, detail?: unknown, cancelable = false): boolean {
  const target = node?.isConnected ? node : document.documentElement;
  return target.dispatchEvent(new CustomEvent(name, { detail, cancelable, bubbles: true }));
}

let toast: HTMLElement | undefined;

type Kind = "action" | "render";

/** With a kind, only a message about that is cleared. */
export function clearToast(kind?: Kind): void {
  if (!kind || toast?.dataset.liveToast === kind) toast?.remove();
}

function showToast(kind: Kind, text: string): void {
  clearToast();
  const element = document.createElement("div");
  toast = element;
  element.setAttribute("role", "alert");
  element.setAttribute("data-live-toast", kind);
  element.popover = "manual";
  // Set through the CSSOM, which a strict Content-Security-Policy allows.
  element.style.cssText = TOAST_STYLE;
  element.textContent = text;
  element.onclick = () => getSelection()?.isCollapsed !== false && element.remove();
  // Outside an open modal it would be inert, and so not announced.
  const dialogs = [...document.querySelectorAll("dialog[open]")].reverse();
  (dialogs.find((dialog) => dialog.contains(document.activeElement)) ?? dialogs[0] ?? document.body).append(
    element,
  );
  element.showPopover?.();
  setTimeout(() => element.remove(), TOAST_MS + 50 * text.length);
}

/** Fires `live:error`, and unless that is cancelled or `quiet` is set, shows and announces the errors. */
export function reportErrors(node: Node | undefined, kind: Kind, errors: UserError[], quiet = false): void {
  const message = errors
    .map(({ field, message }) => (field && errors.length > 1 ? `${field}: ${message}` : message))
    .join("\n");
  if (fire(node, "live:error", { kind, message, errors }, true) && !quiet && message)
    showToast(kind, message);
}

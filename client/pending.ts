import { showBindings } from "./bindings.ts";
import { patching } from "./instances.ts";
import { matches } from "./shape.ts";

/** How many actions each element is waiting for. */
const waiting = new Map<Element, number>();

/** For each element that `disableWith` has altered: what alters it, and what puts it back. */
const disabled = new Map<Element, { apply(): () => void; undo: () => void }>();

export const isPending = (element: Element): boolean => waiting.has(element);

function disable(element: Element, text: string | true): () => void {
  const wasDisabled = element.hasAttribute("disabled");
  const isInput = element.localName === "input";
  const labelled = text !== true && matches(element, "button,a,[type=submit],[type=button],[role=button]");
  const [children, value] = [[...element.childNodes], element.getAttribute("value") ?? ""];
  element.toggleAttribute("disabled", true);
  if (labelled && isInput) element.setAttribute("value", text);
  else if (labelled) element.replaceChildren(text);
  return () => {
    element.toggleAttribute("disabled", wasDisabled);
    if (labelled && isInput) element.setAttribute("value", value);
    else if (labelled) element.replaceChildren(...children);
  };
}

/** Marks an element as waiting, and disables `button` if there is `text`. Returns what lifts that. */
export function markPending(element: Element, button: Element, text: string | true | undefined): () => void {
  waiting.set(element, (waiting.get(element) ?? 0) + 1);
  element.setAttribute("aria-busy", "true");
  const hadFocus = document.activeElement === button;
  const disables = text !== undefined && !disabled.has(button);
  if (disables) disabled.set(button, { apply: () => disable(button, text), undo: disable(button, text) });
  return () => {
    const count = (waiting.get(element) as number) - 1;
    if (count) waiting.set(element, count);
    else waiting.delete(element);
    if (!count) element.removeAttribute("aria-busy");
    if (!disables) return;
    disabled.get(button)?.undo();
    disabled.delete(button);
    // What was put back may be from before its state changed.
    showBindings(button, () => false);
    if (hadFocus && document.activeElement === document.body)
      (button as HTMLElement).focus({ preventScroll: true });
  };
}

/** A patch is made to the element as the server left it, and the element is then disabled again. */
export function startPending(): void {
  patching.on((starting) => {
    for (const entry of disabled.values()) {
      if (starting) entry.undo();
      else entry.undo = entry.apply();
    }
  });
}

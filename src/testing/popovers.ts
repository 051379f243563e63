import { override, type PageWindow } from "./gaps.ts";

// happy-dom has no popovers. These open, close and tell of it, and hide nothing.

const open = new WeakSet<Element>();

function toggle(popover: HTMLElement, opens = !open.has(popover)): boolean {
  if (opens === open.has(popover)) return opens;
  const { Event } = popover.ownerDocument.defaultView as PageWindow;
  const states = opens ? { oldState: "closed", newState: "open" } : { oldState: "open", newState: "closed" };
  const fire = (type: string, cancelable = false): boolean =>
    popover.dispatchEvent(Object.assign(new Event(type, { cancelable }), states));
  if (!fire("beforetoggle", opens)) return !opens;
  if (opens) {
    open.add(popover);
    const matches = popover.matches.bind(popover);
    override(popover, {
      matches: (selector: string) => matches(selector.replaceAll(":popover-open", "[popover]")),
    });
  } else {
    open.delete(popover);
    Reflect.deleteProperty(popover, "matches");
  }
  fire("toggle");
  return opens;
}

/** Closes the open popovers that close by themselves, but for those that `stays` holds for. */
function dismiss(document: Document, stays: (popover: Element) => boolean): void {
  for (const popover of document.querySelectorAll<HTMLElement>('[popover]:not([popover="manual"])'))
    if (!stays(popover)) toggle(popover, false);
}

export function addPopovers(window: PageWindow): void {
  const { document, HTMLElement } = window;
  // All windows share this prototype, and there is no other place for what every element has.
  if (!Object.hasOwn(HTMLElement.prototype, "showPopover")) {
    override(HTMLElement.prototype, {
      showPopover(this: HTMLElement): void {
        toggle(this, true);
      },
      hidePopover(this: HTMLElement): void {
        toggle(this, false);
      },
      togglePopover(this: HTMLElement, force?: boolean): boolean {
        return toggle(this, force);
      },
    });
  }
  window.addEventListener("click", ({ target, defaultPrevented }) => {
    const button = (target as Element).closest?.("[popovertarget]");
    const popover = button && document.getElementById(button.getAttribute("popovertarget") as string);
    dismiss(document, (other) => other === popover || other.contains(target as Node));
    const action = button?.getAttribute("popovertargetaction");
    if (popover && !defaultPrevented)
      toggle(popover, action === "show" || action === "hide" ? action === "show" : undefined);
  });
  window.addEventListener("keydown", ({ key, defaultPrevented }) => {
    if (key === "Escape" && !defaultPrevented) dismiss(document, () => false);
  });
}

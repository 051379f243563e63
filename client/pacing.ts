import { link } from "./status.ts";

interface Slot {
  element: Element;
  name: string;
  timer: ReturnType<typeof setTimeout>;
  /** What runs when the timer ends. */
  next?: () => void;
}

const slots = new Set<Slot>();

const slotsOf = (element: Element, name?: string): Slot[] =>
  [...slots].filter((slot) => slot.element === element && (name ?? slot.name) === slot.name);

function end(slot: Slot): void {
  clearTimeout(slot.timer);
  if (slots.delete(slot)) link.busy--;
  // Firefox doesn't cache a page that listens for this.
  if (!slots.size) removeEventListener("beforeunload", flushWaiting, true);
}

function finish(slot: Slot): void {
  end(slot);
  slot.next?.();
}

function wait(element: Element, name: string, ms: number, next?: () => void): void {
  const slot: Slot = { element, name, next, timer: setTimeout(() => finish(slot), ms) };
  slots.add(slot);
  link.busy++;
  // The user may not come back, and an autosave must not lose their last words.
  for (const type of ["beforeunload", "visibilitychange"]) addEventListener(type, flushWaiting, true);
}

/** Drops what the element's handlers are still waiting to run. */
export function cancelWaiting(element: Element, name?: string): void {
  slotsOf(element, name).forEach(end);
}

/** Runs now whatever is waiting, so that what the user typed arrives ahead of the click that follows it. */
export function flushWaiting(): void {
  [...slots].filter(({ next }) => next).forEach(finish);
}

export function debounce(element: Element, name: string, ms: number, run: () => void): void {
  cancelWaiting(element, name);
  wait(element, name, ms, run);
}

/** Runs now, and then once for the latest of any events in the next `ms`, so that the last value is never lost. */
export function throttle(element: Element, name: string, ms: number, run: () => void): void {
  const [slot] = slotsOf(element, name);
  if (slot) {
    slot.next = () => throttle(element, name, ms, run);
    return;
  }
  wait(element, name, ms);
  run();
}

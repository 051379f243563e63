import { link } from "./status.ts";

interface Slot {
  timer: ReturnType<typeof setTimeout>;
  /** What runs when the timer ends. */
  next?: () => void;
}

const slots = new WeakMap<Element, Map<string, Slot>>();

function slotsOf(element: Element): Map<string, Slot> {
  if (!slots.has(element)) slots.set(element, new Map());
  return slots.get(element) as Map<string, Slot>;
}

function wait(own: Map<string, Slot>, name: string, ms: number, next?: () => void): void {
  const slot: Slot = {
    next,
    timer: setTimeout(() => {
      own.delete(name);
      slot.next?.();
      link.busy--;
    }, ms),
  };
  link.busy++;
  own.set(name, slot);
}

/** Drops what the element's handlers are still waiting to run. */
export function cancelWaiting(element: Element, name?: string): void {
  const own = slotsOf(element);
  for (const [key, slot] of own) {
    if (name !== undefined && key !== name) continue;
    clearTimeout(slot.timer);
    own.delete(key);
    link.busy--;
  }
}

export function debounce(element: Element, name: string, ms: number, run: () => void): void {
  cancelWaiting(element, name);
  wait(slotsOf(element), name, ms, run);
}

/** Runs now, and then once for the latest of any events in the next `ms`, so that the last value is never lost. */
export function throttle(element: Element, name: string, ms: number, run: () => void): void {
  const own = slotsOf(element);
  const slot = own.get(name);
  if (slot) {
    slot.next = () => throttle(element, name, ms, run);
    return;
  }
  wait(own, name, ms);
  run();
}

import type { Clock } from "./clock.ts";
import { entriesOf } from "./forms.ts";

// What happy-dom lacks or does unlike a browser. Each is set on one window, never on a shared prototype.

export type PageWindow = Window & typeof globalThis;

export function override(target: object, values: object): void {
  for (const [name, value] of Object.entries(values))
    Object.defineProperty(target, name, { value, configurable: true, writable: true });
}

function bound(owner: object, key: PropertyKey): unknown {
  const value = Reflect.get(owner, key);
  return typeof value === "function" ? value.bind(owner) : value;
}

export function useClock(window: PageWindow, clock: Clock, onError: (error: unknown) => void): void {
  const starter =
    (repeats: boolean) =>
    (callback: (...args: unknown[]) => void, delay?: number, ...args: unknown[]): number => {
      const run = (): void => {
        try {
          callback(...args);
        } catch (error) {
          onError(error);
        }
      };
      return clock.set(run, delay, repeats);
    };
  const clear = (id?: number): void => clock.clear(id);
  const now = (): number => clock.now();
  override(window, {
    setTimeout: starter(false),
    setInterval: starter(true),
    clearTimeout: clear,
    clearInterval: clear,
    performance: new Proxy(performance, { get: (real, key) => (key === "now" ? now : bound(real, key)) }),
    // `Date` is the server's, which `advance` leaves alone, so the stream does not seem to have fallen silent.
    Date,
  });
}

export function mendForms(window: PageWindow): void {
  class FormData extends window.FormData {
    constructor(form?: HTMLFormElement, submitter?: HTMLElement | null) {
      super();
      for (const [name, value] of form ? entriesOf(form, submitter) : []) this.append(name, value);
    }
  }
  override(window, { FormData });
  // A submit that no button caused names the form as its submitter.
  const mend = (event: SubmitEvent): void => {
    if (event.submitter === event.target) override(event, { submitter: null });
  };
  window.addEventListener("submit", mend, true);
}

/** With no layout, nothing comes into view by itself. Returns the function that brings an element there. */
export function fakeViewport(window: PageWindow): (element: Element) => void {
  const observers = new Set<IntersectionObserver>();
  class IntersectionObserver {
    readonly targets = new Set<Element>();

    constructor(readonly callback: (entries: object[], observer: object) => void) {}

    observe(target: Element): void {
      this.targets.add(target);
      observers.add(this);
    }

    unobserve(target: Element): void {
      this.targets.delete(target);
    }

    disconnect(): void {
      this.targets.clear();
      observers.delete(this);
    }
  }
  override(window, { IntersectionObserver });
  return (target) => {
    for (const observer of [...observers]) {
      if (observer.targets.has(target))
        observer.callback([{ target, isIntersecting: true, intersectionRatio: 1 }], observer);
    }
  };
}

import { SCRIPT_ATTRIBUTE } from "../src/protocol.ts";
import { runScript } from "./assets.ts";
import { bindingsOf, showBindings, TEXT_FIELDS } from "./bindings.ts";
import { onBoundInput, onReset, readControl } from "./bound-controls.ts";
import { type Control, isEdited } from "./controls.ts";
import { wireForm } from "./forms.ts";
import { type Handler, handlersOf, onEvent, runHandler } from "./handlers.ts";
import { keepAlive } from "./lifetimes.ts";
import { isPatching } from "./patch.ts";
import { attributeOf, matches } from "./shape.ts";
import { link } from "./status.ts";

/** The binding that each control was last filled from. */
const filled = new WeakMap<Element, string | undefined>();

/** An element's timers, by names that outlast a patch to their `.with()` values, so that it doesn't restart them. */
function timersIn(handlers: Handler[]): Map<string, Handler> {
  const timers = new Map<string, Handler>();
  for (const handler of handlers) {
    const { action, target, options } = handler;
    if (options.every) timers.set([timers.size, action, target, options.every].join(), handler);
  }
  return timers;
}

function repeat(element: Element, name: string, ms: number | undefined, signal: AbortSignal): void {
  let running: Promise<void> | undefined;
  const timer = setInterval(() => {
    const handler = timersIn(handlersOf(element)).get(name);
    // Ticks are skipped, not queued, while the last is unanswered or nobody is looking.
    if (!handler || running || document.hidden || (handler.action && link.status === "offline")) return;
    running = runHandler(element, handler, new Event("every"))?.finally(() => {
      running = undefined;
    });
  }, ms);
  signal.addEventListener("abort", () => clearInterval(timer));
}

function whenVisible(element: Element, handler: Handler, signal: AbortSignal): void {
  const place = (): string => {
    const { offsetTop, offsetLeft, parentElement } = element as HTMLElement;
    return [offsetTop, offsetLeft, parentElement?.childElementCount].join();
  };
  let running = false;
  const observer = new IntersectionObserver(async (entries) => {
    if (running || !entries.at(-1)?.isIntersecting) return;
    const before = place();
    running = true;
    await runHandler(element, handler, new Event("visible"));
    running = false;
    // What was loaded pushed it along, but maybe not out of view. Observing again reports if so.
    if (signal.aborted || place() === before) return;
    observer.unobserve(element);
    observer.observe(element);
  });
  observer.observe(element);
  signal.addEventListener("abort", () => observer.disconnect());
}

/** Makes an element do what its attributes say. Safe to repeat: the same listener is added only once. */
export function wire(element: Element): void {
  const lasting = new Map<string, (signal: AbortSignal) => void>();
  wireForm(element);
  const bindings = bindingsOf(element);
  const control = bindings.find(({ kind }) => kind === "control");
  // Before any handler, so that an action on the same control sees the new state.
  if (control) {
    for (const type of ["input", "change", "compositionend"]) element.addEventListener(type, onBoundInput);
    addEventListener("reset", onReset, true);
  }
  const handlers = handlersOf(element);
  for (const [name, { options }] of timersIn(handlers))
    lasting.set(name, (signal) => repeat(element, name, options.every, signal));
  for (const handler of handlers) {
    if (handler.options.every) continue;
    if (handler.event === "visible") {
      // With other values, such as the next page's number, it starts afresh.
      lasting.set(handler.text, (signal) => whenVisible(element, handler, signal));
    } else {
      element.addEventListener(handler.event, onEvent);
      if (handler.event === "input") element.addEventListener("compositionend", onEvent);
      // Only its keydown tells that a key confirmed a composition.
      if (handler.event === "keyup") element.addEventListener("keydown", onEvent);
    }
  }
  for (const name of attributeOf(element, SCRIPT_ATTRIBUTE)?.split(" ") ?? []) {
    lasting.set(name, (signal) => runScript(element, name, signal));
  }
  keepAlive(element, lasting);
  if (!bindings.length) return;
  const binding = control && [control.key, control.target].join();
  const isNew = filled.get(element) !== binding;
  // The user got to it before the client did.
  const early = control && isNew && !isPatching() && isEdited(element as Control);
  if (early) readControl(element as Control);
  filled.set(element, binding);
  showBindings(element, () => !early && (isNew || !matches(element, TEXT_FIELDS)));
}

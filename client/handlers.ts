import {
  decodePart,
  HANDLERS_ATTRIBUTE,
  type HandlerOptions,
  SHOWS_ERRORS_ATTRIBUTE,
} from "../src/protocol.ts";
import { runAction } from "./actions.ts";
import { targetOf } from "./bindings.ts";
import { describeEvent } from "./describe.ts";
import { controlEntries, formEntries, packEntries, watchSubmit } from "./forms.ts";
import { instances, markStale, owners } from "./instances.ts";
import { clearToast } from "./notify.ts";
import { cancelWaiting, debounce, throttle } from "./pacing.ts";
import { isPending, markPending } from "./pending.ts";
import { attributeOf } from "./shape.ts";
import { setState } from "./state.ts";
import { isOutdated } from "./status.ts";

export interface Handler {
  /** As written in the attribute. */
  text: string;
  event: string;
  action: string;
  target: string;
  options: HandlerOptions;
}

export function handlersOf(element: Element): Handler[] {
  return (attributeOf(element, HANDLERS_ATTRIBUTE)?.split(" ") ?? []).map((text) => {
    const [event = "", action = "", target = "", options] = text.split("/");
    return {
      text,
      event: decodeURIComponent(event),
      action: decodeURIComponent(action),
      target,
      options: decodePart(options),
    };
  });
}

/** "Enter" is Enter alone, and "Ctrl+Enter" is that with Ctrl. Shift is part of a character such as "?". */
function isKey(event: KeyboardEvent, name: string): boolean {
  const parts = name.toLowerCase().split(/\+(?!$)/);
  const key = parts.pop();
  const pressed = event.key?.toLowerCase();
  const held = { ctrl: event.ctrlKey, alt: event.altKey, meta: event.metaKey, shift: event.shiftKey };
  if (key?.length === 1 && !parts.includes("shift")) held.shift = false;
  return (
    (key === "space" ? " " : key) === pressed &&
    Object.entries(held).every(([modifier, down]) => !!down === parts.includes(modifier))
  );
}

/** Forms whose submit is waiting for its answer. */
const locked = new WeakSet<Element>();

/** The listener of every element that has a handler. */
export function onEvent(event: Event): void {
  const element = event.currentTarget as Element;
  const { type } = event;
  const keyboard = event as KeyboardEvent;
  // Safari ends a composition before the Enter that confirms it, and marks that key with this code.
  if (keyboard.isComposing || keyboard.keyCode === 229) return;
  const wasLocked = type === "submit" && locked.has(element);
  for (const handler of handlersOf(element)) {
    const { keys, confirm: question, debounce: pause, throttle: interval } = handler.options;
    if (handler.event !== (type === "compositionend" && !handlesItself(element) ? "input" : type)) continue;
    if (keys && !keys.some((key) => isKey(keyboard, key))) continue;
    const link = type === "click" && element.matches("a[href]");
    if (link && (keyboard.ctrlKey || keyboard.metaKey || keyboard.shiftKey)) continue;
    const submits = type === "click" && (element as HTMLButtonElement).type === "submit";
    const breaksLine = keys && keyboard.key === "Enter" && type !== "keyup";
    if (type === "submit" || link || breaksLine || (submits && handler.action)) event.preventDefault();
    if (wasLocked || (handler.options.disableWith && isPending(element))) continue;
    if (question !== undefined && !confirm(question)) {
      event.preventDefault();
      continue;
    }
    // Input is read when it is sent, so a waiting handler needs only its latest event.
    const run = (): unknown => runHandler(element, handler, event);
    if (pause) debounce(element, handler.text, pause, run);
    else if (interval) throttle(element, handler.text, interval, run);
    else run();
  }
}

const handlesItself = (element: Element): boolean =>
  handlersOf(element).some(({ event }) => event === "compositionend");

export function runHandler(
  element: Element,
  { action, target, options }: Handler,
  event: Event,
): Promise<void> | undefined {
  const instance = targetOf(element, target);
  const offerer = owners.get(element);
  if (!instance || !offerer) return;
  const { toggle, assign, intent } = options;
  if (!action) {
    if (toggle) setState(instance, { [toggle]: !instance.client[toggle] });
    else if (assign) setState(instance, assign);
    else markStale(instance);
    return;
  }
  if (isOutdated()) return;

  const form = ((element as HTMLInputElement).form ??
    Element.prototype.closest.call(element, "form")) as HTMLFormElement | null;
  const submit = event.type === "submit" && element === form;
  const { submitter } = event as SubmitEvent;
  const entries = form ? formEntries(form, submitter?.isConnected ? submitter : null) : undefined;
  const whole = element === form || (!!form && intent !== undefined);
  const { fields, files } = packEntries(whole && entries ? entries : controlEntries(element));
  const request = {
    action,
    with: options.with,
    fields,
    whole,
    intent,
    event: describeEvent(event, element, entries),
  };
  const quiet = !!options.every;
  const answered = submit ? watchSubmit(form) : undefined;
  if (submit) {
    locked.add(form);
    cancelWaiting(form);
  }
  if (event.type === "submit" || event.type === "click") clearToast();
  const button = submit ? (submitter ?? form.querySelector("[type=submit],button:not([type])")) : null;
  const lift = quiet ? undefined : markPending(element, button ?? element, options.disableWith);
  return runAction(instance, {
    request,
    element,
    files,
    quiet,
    offer: [offerer, offerer.token],
    writer: whole ? (instances.get(options.writer ?? "") ?? offerer) : undefined,
    optimistic: options.optimistic,
    showsErrors: whole && attributeOf(form as Element, SHOWS_ERRORS_ATTRIBUTE) !== null,
    finished(errors) {
      if (submit) locked.delete(form);
      lift?.();
      answered?.(errors);
    },
  });
}

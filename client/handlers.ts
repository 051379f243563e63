import {
  decodePart,
  HANDLERS_ATTRIBUTE,
  type HandlerOptions,
  SHOWS_ERRORS_ATTRIBUTE,
} from "../src/protocol.ts";
import { runAction } from "./actions.ts";
import { targetOf } from "./bindings.ts";
import { CONTROLS, formOf } from "./controls.ts";
import { describeEvent } from "./describe.ts";
import { controlEntries, formEntries, packEntries } from "./entries.ts";
import { isCheck, scheduleCheck, watchSubmit } from "./forms.ts";
import { instances, markStale, owners } from "./instances.ts";
import { clearToast } from "./notify.ts";
import { cancelWaiting, debounce, flushWaiting, throttle } from "./pacing.ts";
import { isPatching } from "./patch.ts";
import { isPending, markPending } from "./pending.ts";
import { attributeOf, matches } from "./shape.ts";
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

/** The last key to go down belonged to an input method. */
let composing = false;

/** Submit buttons that do something other than submit their form to its action. */
const DIVERTED = "[formmethod=dialog],[formaction]";

/** Whether the browser's own response to the event would get in the handler's way. */
function replacesDefault(element: Element, event: KeyboardEvent, { action, options }: Handler): boolean {
  const { type, form } = element as HTMLButtonElement;
  if (event.type === "click") {
    const submits = type === "submit" && !!form && attributeOf(form, "method") !== "dialog";
    return matches(element, "a[href]") || (!!action && submits && !matches(element, DIVERTED));
  }
  if (!options.keys) return event.type === "submit";
  const target = event.target as HTMLElement;
  const scrolls =
    /^( |Arrow.*|Page.*|Home|End)$/.test(event.key) &&
    !target.isContentEditable &&
    !matches(target, `${CONTROLS},button,summary`);
  return scrolls || event.key === "Enter" || event.ctrlKey || event.metaKey || event.altKey;
}

/** The listener of every element that has a handler. */
export function onEvent(event: Event): void {
  const element = event.currentTarget as Element;
  const { type } = event;
  const keyboard = event as KeyboardEvent;
  // Safari ends a composition before the Enter that confirms it, and marks that key with this code.
  const composed = keyboard.isComposing || keyboard.keyCode === 229;
  if (type === "keydown") composing = composed;
  if (composed || (composing && type === "keyup" && keyboard.key === "Enter")) return;
  // A field that a patch removes or moves gets a blur and a change that the user didn't cause.
  if (isPatching() && event.isTrusted) return;
  const opensTab = keyboard.ctrlKey || keyboard.metaKey || keyboard.shiftKey;
  if (type === "click" && opensTab && matches(element, "a[href]")) return;
  if ((event as SubmitEvent).submitter?.matches(DIVERTED)) return;
  // Taken first, since one handler's lock must not stop the next handler of the same event.
  const wasLocked = type === "submit" && locked.has(element);
  const wasPending = isPending(element);
  const token = owners.get(element)?.token;
  for (const [index, handler] of handlersOf(element).entries()) {
    const { keys, confirm: question, debounce: pause, throttle: interval, disableWith } = handler.options;
    if (handler.event !== type && !(handler.event === "input" && type === "compositionend")) continue;
    if (keys && !keys.some((key) => isKey(keyboard, key))) continue;
    if (replacesDefault(element, keyboard, handler)) event.preventDefault();
    if (wasLocked || (disableWith && wasPending)) continue;
    // Input is read when it is sent, so a waiting handler needs only its latest event.
    const run = (): unknown => runHandler(element, handler, event, token);
    const name = handler.event + index;
    if (question !== undefined && !confirm(question)) event.preventDefault();
    else if (isCheck(handler.options)) scheduleCheck(element, event, pause, run);
    else if (pause) debounce(element, name, pause, run);
    else if (interval) throttle(element, name, interval, run);
    else {
      // A submit sends all that the form's own waiting handlers would.
      if (type === "submit") cancelWaiting(element);
      if (handler.action && (keys || type === "submit" || type === "click")) {
        flushWaiting();
        clearToast();
      }
      run();
    }
  }
}

/** `token` is the one that the element was shown with when the event happened. */
export function runHandler(
  element: Element,
  { action, target, options }: Handler,
  event: Event,
  token?: string,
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

  const form = formOf(element);
  const submit = event.type === "submit" && element === form;
  // It would run after the submit, with the values from before it.
  if (intent && form && locked.has(form)) return;
  const { submitter } = event as SubmitEvent;
  const entries = form ? formEntries(form, submitter?.isConnected ? submitter : null) : undefined;
  const whole = element === form || (!!form && intent !== undefined);
  // A handler around several controls sends the one that changed.
  const control = /^(input|change|compositionend)$/.test(event.type) ? (event.target ?? element) : element;
  const sent = whole && entries ? entries : controlEntries(control as Element);
  const { fields, files } = packEntries(
    intent ? sent.filter(([, value]) => typeof value === "string") : sent,
  );
  const request = {
    action,
    with: options.with,
    fields,
    whole,
    intent,
    event: describeEvent(event, element, entries),
  };
  const quiet = !!options.every || isCheck(options);
  const answered = submit ? watchSubmit(form) : undefined;
  if (submit) locked.add(form);
  const button = submit ? (submitter ?? form.querySelector("[type=submit],button:not([type])")) : null;
  const lift = quiet ? undefined : markPending(element, button ?? element, options.disableWith);
  return runAction(instance, {
    request,
    element,
    files,
    quiet,
    offer: [offerer, token ?? offerer.token],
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

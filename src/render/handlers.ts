import { type Handler, specOf } from "../component/action.ts";
import { nothingToRefresh } from "../errors.ts";
import { encodePart, type HandlerOptions } from "../protocol.ts";
import type { Frame } from "./frame.ts";
import { addressOf } from "./owners.ts";
import { offerName } from "./template.ts";

const events = new Map<string, string>([["onDoubleClick", "dblclick"]]);

/** The DOM event of a JSX prop such as `onKeyDown`. */
export function eventOf(prop: string): string {
  let event = events.get(prop);
  if (event === undefined) {
    event = encodeURIComponent(
      prop
        .replace(/(?<!Pointer)Capture$/, "")
        .slice(2)
        .toLowerCase(),
    );
    if (events.size < 500) events.set(prop, event);
  }
  return event;
}

const encodeOptions = (options: HandlerOptions): string =>
  Object.keys(options).length ? encodePart(options) : "";

let last = { event: "", action: "", start: "/" };

/** The rows of a list all have the same, and one string for them all is also escaped faster. */
function startOf(event: string, action: string): string {
  if (event !== last.event || action !== last.action)
    last = { event, action, start: `${event}/${encodeURIComponent(action)}` };
  return last.start;
}

/** One handler as it goes in the page. Its action counts as offered from here on. */
export function writeHandler(
  frame: Frame,
  event: string,
  handler: Handler | undefined,
  every?: number,
): string {
  if (every) frame.interval = Math.min(frame.interval ?? every, every);
  if (!handler) {
    const { instance } = frame.scope;
    if (!instance) throw nothingToRefresh();
    return `${event}//${frame.reference(instance.id)}/${encodePart({ every })}`;
  }
  const spec = specOf(handler);
  const { action = "", target } = addressOf(frame.scope, spec);
  const reference = frame.reference(target);
  if (spec.action) frame.offer(offerName(action, reference));
  spec.encoded ??= encodeOptions(spec.options);
  const writer = frame.setting.slot && spec.action ? frame.scope.instance?.id : undefined;
  const options = every || writer ? encodePart({ ...spec.options, every, writer }) : spec.encoded;
  const start = startOf(event, action);
  if (options) return `${start}/${reference}/${options}`;
  return reference ? `${start}/${reference}` : start;
}

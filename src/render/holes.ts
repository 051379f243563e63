import { randomBytes } from "node:crypto";
import { Fragment, h, type VNode } from "preact";
import type { MaybePromise } from "../maybe-promise.ts";
import type { Frame, Pending } from "./frame.ts";
import type { Hole, Template } from "./template.ts";

/** Never leaves the process, so not even `dangerouslySetInnerHTML` can hold one. */
const MARK = `<${randomBytes(5).toString("hex")} `;

const NO_HOLES: readonly Hole[] = [];

/** The props of a Fragment that leaves a mark for `pending` in the HTML. */
export function holeProps(frame: Frame, pending: Pending): { tpl: [string] } {
  // If the render throws before this is awaited, its own failure must not bring the process down.
  if (pending instanceof Promise) pending.catch(() => {});
  frame.pending ??= [];
  return { tpl: [`${MARK}${frame.pending.push(pending) - 1}>`] };
}

export const holeNode = (frame: Frame, pending: Pending): VNode =>
  h(Fragment, holeProps(frame, pending) as object);

/** Cuts a frame's HTML at its marks, once everything that they stand for is there. */
export function toTemplate(frame: Frame, html: string): MaybePromise<Template> {
  const { pending } = frame;
  if (!pending) return finish(frame, [html], NO_HOLES);
  if (!pending.some((item) => item instanceof Promise))
    return cut(frame, html, pending as Awaited<Pending>[]);
  // Waits for all, so that what a failed render read is known in full.
  return Promise.allSettled(pending)
    .then(() => Promise.all(pending))
    .then((settled) => cut(frame, html, settled));
}

function finish(
  { offers, css, roots, personal, interval }: Frame,
  parts: string[],
  holes: readonly Hole[],
): Template {
  return { parts, holes, offers, css, roots, personal, interval };
}

function cut(frame: Frame, html: string, settled: readonly Awaited<Pending>[]): Template {
  const parts: string[] = [];
  const holes: Hole[] = [];
  let text = "";
  let from = 0;
  const close = (hole: Hole): void => {
    parts.push(text);
    holes.push(hole);
    text = "";
  };
  for (let at = html.indexOf(MARK); at >= 0; at = html.indexOf(MARK, from)) {
    text += html.slice(from, at);
    from = html.indexOf(">", at) + 1;
    const item = settled[Number(html.slice(at + MARK.length, from - 1))] as Awaited<Pending>;
    if (!("inline" in item)) {
      close(item);
      continue;
    }
    absorb(frame, item.inline);
    item.inline.parts.forEach((part, index) => {
      text += part;
      const hole = item.inline.holes[index];
      if (hole) close(hole);
    });
  }
  parts.push(text + html.slice(from));
  return finish(frame, parts, holes);
}

function absorb(frame: Frame, { offers, css, roots, personal, interval }: Template): void {
  for (const offer of offers ?? []) frame.offer(offer);
  if (css) frame.css = [...new Set([...(frame.css ?? []), ...css])];
  frame.roots += roots;
  frame.personal ||= personal ?? false;
  if (interval) frame.interval = Math.min(frame.interval ?? interval, interval);
}

/** A template that is to take a hole's place. Its roots count only if the hole is at the top. */
export const inlined = (template: Template, top: boolean): { inline: Template } => ({
  inline: top ? template : { ...template, roots: 0 },
});

import {
  ANY_ID,
  COMMENT_PREFIX,
  type Cursor,
  INSTANCE_ATTRIBUTE,
  KEEP,
  LIVE_FIELD,
  sameJson,
} from "../protocol.ts";
import { formToken } from "./form-token.ts";
import { Instance, type Parent } from "./instance.ts";
import { markerOf } from "./markers.ts";
import type { Pass } from "./pass.ts";
import { isChild, type Template } from "./template.ts";
import { reusedToken } from "./token-reuse.ts";
import { weightOf } from "./tokens.ts";

// Sealing costs by the call, so siblings share a token. A request for one of them carries it whole, which
// sets these bounds.
const MOST_IN_TOKEN = 32;
const MOST_WEIGHT = 800;

function sealSiblings(pass: Pass, children: Parent["children"]): void {
  const open = new Map<string, { members: Instance[]; weight: number }>();
  const seal = (members: Instance[]): void => {
    (members[0] as Instance).token = pass.tokens.sealInstances(members, pass.cursor);
  };
  for (const child of children) {
    if (typeof child === "string") continue;
    const group = open.get(child.name);
    if (group) {
      const last = group.members[group.members.length - 1] as Instance;
      const weight = group.weight + weightOf(child, last);
      const together =
        last.given?.region === child.given?.region &&
        (last.place === child.place || sameJson(last.place, child.place));
      if (together && weight <= MOST_WEIGHT && group.members.length < MOST_IN_TOKEN) {
        group.members.push(child);
        group.weight = weight;
        continue;
      }
      seal(group.members);
    }
    open.set(child.name, { members: [child], weight: weightOf(child, undefined) });
  }
  for (const group of open.values()) seal(group.members);
}

function formField(token: string): string {
  return `<input type="hidden" name="${LIVE_FIELD}" value="${token}" hidden/>`;
}

/** Puts `marker` on the first tag of a template's first part. */
function marked(part: string, marker: string): string {
  let end = 2;
  for (let code = part.charCodeAt(end); code !== 32 && code !== 62 && code !== 47; )
    code = part.charCodeAt(++end);
  return `${part.slice(0, end)} ${INSTANCE_ATTRIBUTE}="${marker}"${part.slice(end)}`;
}

const comment = (marker: string): string => `<!--${COMMENT_PREFIX}${marker}-->`;

function prepare(pass: Pass, { template, children }: Parent): Template {
  if (template.css) for (const name of template.css) pass.css.add(name);
  if (children.length) sealSiblings(pass, children);
  return template;
}

/** V8 gives a string of over 128 kB memory of its own, which costs more than rendering a hundred rows. */
const CHUNK_LENGTH = 32_000;

/** HTML in order. A chunk never ends inside a tag. */
class Chunks {
  readonly all = [""];

  add(html: string): void {
    const last = this.all.length - 1;
    if ((this.all[last] as string).length < CHUNK_LENGTH) this.all[last] += html;
    else this.all.push(html);
  }
}

/** `outer` is the marker of the instances whose root this one is. */
function writeChild(out: Chunks, child: Instance | string, top: boolean, outer = ""): void {
  if (typeof child === "string") {
    out.add(comment(`${outer}${child},${KEEP}`));
    return;
  }
  const marker = outer + markerOf(child, top);
  const first = prepare(child.pass, child).parts[0];
  const inner = child.children[0];
  if (first) fill(out, child.pass, child, marked(first, marker));
  else if (inner === undefined) out.add(comment(marker));
  else writeChild(out, inner, false, `${marker} `);
}

function fill(out: Chunks, pass: Pass, parent: Parent, start: string): void {
  const { parts, holes } = parent.template;
  const top = !(parent instanceof Instance);
  let next = 0;
  out.add(start);
  for (let index = 0; index < holes.length; index++) {
    const hole = holes[index] as Template["holes"][number];
    if (isChild(hole)) writeChild(out, parent.children[next++] as Instance | string, top);
    // A patch only ever reaches a page whose client is running.
    else out.add(formField(pass.first && !top ? formToken(hole, parent) : ""));
    out.add(parts[index + 1] as string);
  }
}

/** A shared render with no live children, as every viewer gets it. */
export const sharedHtml = ({ parts }: Template): string =>
  parts[0] ? marked(parts.join(formField("")), ANY_ID).toWellFormed() : comment(ANY_ID);

export function pageChunks(pass: Pass, page: Parent): string[] {
  const out = new Chunks();
  fill(out, pass, page, prepare(pass, page).parts[0] as string);
  return out.all;
}

/** The HTML of an instance that was rendered alone, with a token of its own. */
export function fragmentHtml(instance: Instance, cursor: Cursor = instance.pass.cursor): string {
  instance.token = reusedToken(instance) ?? instance.pass.tokens.sealInstances([instance], cursor);
  const out = new Chunks();
  writeChild(out, instance, instance.pass.first);
  // JSON would carry a lone surrogate that a page's UTF-8 can't.
  return out.all.join("").toWellFormed();
}

import { readStamp } from "./dates.ts";
import { type Message, say } from "./messages.ts";
import type { Branch } from "./names.ts";
import { blankOf, DATE_PARTS, isBlank, isTick, joinParts, type Reading, readText } from "./scalars.ts";
import { isSecret, type Shape } from "./shape.ts";
import type { Place, Walk } from "./walk.ts";

const isText = (value: unknown): value is string => typeof value === "string";

/** One field's value. Text that can't be read is noted as a problem, and passed on unchanged. */
export function readLeaf(shape: Shape, place: Place, walk: Walk): unknown {
  const { name, branch, given } = place;
  if (given !== undefined) return revive(shape, given);
  const { notes } = walk;
  const secret = isSecret(shape, name) || notes.get("secret", name) !== undefined;
  // An empty picker sends a file with no name.
  const sent = branch?.values.map((value) => (isText(value) || value.name || value.size ? value : "")) ?? [];
  if (shape.kind === "unknown" && (sent.length > 1 || branch?.children.size)) return plain(branch as Branch);

  // The last one counts, so a hidden field can give a checkbox its unticked value.
  let last = sent.at(-1);
  if (shape.kind === "file" && !(last instanceof Blob)) walk.noFile.add(name);
  if (last instanceof Blob) {
    if (shape.kind !== "file" && shape.kind !== "unknown" && !shape.lenient)
      walk.problems.set(name, say("text"));
    return last;
  }
  if (last === undefined && isTick(shape) && walk.whole) last = "false";
  if (last !== undefined && !secret && shape.kind !== "file") walk.texts.set(name, [last]);

  const parts = last === undefined ? readParts(place, walk) : undefined;
  if (parts?.problem) {
    walk.problems.set(name, parts.problem);
    return undefined;
  }
  const text = last ?? (parts?.value as string | undefined);
  if (text === undefined) {
    walk.absent.add(name);
    return walk.whole && shape.nullable && !shape.optional ? null : undefined;
  }
  // Shown again with the text, so that a form which failed still gives back the same instant.
  const was = notes.get("was", name);
  if (was !== undefined) walk.texts.set(`${name}.was`, [was]);
  const unread = notes.get("unread", name);
  if (unread !== undefined) walk.problems.set(name, expectedOf(unread));
  if (isBlank(shape, text)) return blankOf(shape);

  const reading = readText(shape, text, {
    locale: notes.get("plain", name) === undefined ? notes.locale : undefined,
    timeZone: notes.get("zone", name) ?? notes.timeZone,
    was,
  });
  if (!reading.problem) return shape.asText ? asText(reading.value) : reading.value;
  if (!shape.lenient) walk.problems.set(name, reading.problem);
  return text;
}

/** The browser shows these controls in its own locale, so no example of ours would be right. */
const expectedOf = (type: string): Message =>
  say(type === "number" ? "unreadNumber" : type === "time" ? "unreadTime" : "unreadDate");

const asText = (value: unknown): string => (value instanceof Date ? value.toISOString() : String(value));

function readParts({ name, branch }: Place, walk: Walk): Reading | undefined {
  const parts = new Map<string, string>();
  for (const part of DATE_PARTS) {
    const text = branch?.children.get(part)?.values.findLast(isText);
    if (text === undefined) continue;
    parts.set(part, text);
    walk.texts.set(`${name}.${part}`, [text]);
  }
  return parts.size > 0 ? joinParts(parts) : undefined;
}

/** JSON has no dates or bigints, so those arrive as strings. */
function revive(shape: Shape, given: unknown): unknown {
  if (!isText(given) || shape.asText) return given;
  if (shape.kind === "bigint" && /^-?\d{1,1000}$/.test(given)) return BigInt(given);
  const stamp = shape.kind === "date" ? readStamp(given) : undefined;
  return stamp && (stamp.offset || !stamp.time) ? new Date(given) : given;
}

function plain({ values, children }: Branch): unknown {
  if (children.size === 0) return values.length === 1 ? values[0] : values;
  const entries = [...children].filter(([key]) => key !== "__proto__");
  return Object.fromEntries(entries.map(([key, child]) => [key, plain(child)]));
}

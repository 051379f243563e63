import type { JSX } from "preact";
import { BINDINGS_ATTRIBUTE, HANDLERS_ATTRIBUTE, INSTANCE_ATTRIBUTE, LIVE_FIELD } from "../protocol.ts";

const PIECE = /<!--.*?-->|<(pre|textarea|script|style)\b.*?<\/\1>|<\/?[a-z](?:"[^"]*"|[^">])*>|[^<]+|</gis;
const VOID = /^<(area|base|br|col|embed|hr|img|input|link|meta|source|track|wbr)[\s/>]|\/>$/i;
const WHOLE = /^<(pre|textarea|script|style)\b/i;
const MARKERS = new RegExp(
  ` (${INSTANCE_ATTRIBUTE}|${HANDLERS_ATTRIBUTE}|${BINDINGS_ATTRIBUTE})="[^"]*"`,
  "g",
);

const isHidden = (piece: string): boolean =>
  !piece.trim() ||
  piece.startsWith("<!--") ||
  (piece.startsWith("<input") && piece.includes(` name="${LIVE_FIELD}"`));
const opens = (piece: string): boolean => /^<[a-z]/i.test(piece) && !VOID.test(piece) && !WHOLE.test(piece);
const closes = (piece = ""): boolean => piece.startsWith("</");

interface Line {
  depth: number;
  pieces: string[];
}

/** One element a line, with its text if that is all it holds. Comments and tokens are left out. */
export function lines(html: string): Line[] {
  const pieces = (html.match(PIECE) ?? [])
    .filter((piece) => !isHidden(piece))
    .map((piece) => (piece.startsWith("<") ? piece.replace(MARKERS, "") : piece));
  const result: Line[] = [];
  let depth = 0;
  for (let at = 0; at < pieces.length; ) {
    const [piece = "", next = "", third] = pieces.slice(at, at + 3);
    const length = !opens(piece) ? 1 : closes(next) ? 2 : !next.startsWith("<") && closes(third) ? 3 : 1;
    if (closes(piece)) depth = Math.max(depth - 1, 0);
    result.push({ depth, pieces: pieces.slice(at, at + length) });
    if (opens(piece) && length === 1) depth++;
    at += length;
  }
  return result;
}

export function SourceView({ html }: { html: string }): JSX.Element {
  const all = lines(html);
  if (all.length === 0) return <p class="note">This scenario renders nothing.</p>;
  return (
    <pre>
      {all.map(({ depth, pieces }) => (
        <span class="line">
          <span>{"  ".repeat(depth)}</span>
          <code>{pieces.map((piece) => (piece.startsWith("<") ? <Tag text={piece} /> : piece))}</code>
        </span>
      ))}
    </pre>
  );
}

function Tag({ text }: { text: string }): JSX.Element {
  const [, name, rest = ""] = /^(<\/?[^\s>]*)(.*)$/s.exec(text) ?? [];
  const kindOf = (part: string): string => (part.startsWith('"') ? "value" : part === ">" ? "tag" : "name");
  return (
    <>
      <span class="tag">{name}</span>
      {rest.split(/("[^"]*"|>$)/).map((part) => part && <span class={kindOf(part)}>{part}</span>)}
    </>
  );
}

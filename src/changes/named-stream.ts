import { badStream } from "../errors.ts";

type Part = string | number | bigint | boolean;

/** A stream's name: a string, or parts such as `["room", 7]`. `7` and `"7"` are the same part. */
export type StreamName = string | readonly Part[];

const PART_TYPES = ["string", "number", "bigint", "boolean"];

export function streamTopic(stream: StreamName, usedBy: string): string {
  const parts: readonly unknown[] = Array.isArray(stream) ? stream : [stream];
  if (!parts.length || !parts.every((part) => PART_TYPES.includes(typeof part))) throw badStream(usedBy);
  return `#${JSON.stringify(parts.map(String))}`;
}

import fc from "fast-check";
import { expect, test } from "vitest";
import { encodeMessage } from "../src/http/stream/wire.ts";
import { eventParser, messageParser } from "./event-stream.ts";

const RUNS = { seed: 20, numRuns: 500 };

const cuts = fc.array(fc.nat(), { maxLength: 30 });

/** Cuts anywhere, also inside a character, and gives empty pieces too. */
function pieces(whole, places) {
  const sorted = places.map((place) => place % (whole.length + 1)).sort((a, b) => a - b);
  return [0, ...sorted].map((from, index) => whole.slice(from, sorted[index]));
}

function run(parser, chunks) {
  const found = [];
  const parse = parser((value) => found.push(value));
  try {
    for (const chunk of chunks) parse(chunk);
  } catch (error) {
    return { found, error: error.name };
  }
  return { found };
}

const SYNTAX = ["data", "data:", "data: ", ":", " ", "\n", "\n\n", "\r", "\r\n", "event: x", "\0", "\ufeff"];
const JSON_PARTS = ['data: {"type":"beat"}\n\n', "data:null\n\n", "data: 1\n\n", "{", "é", "😀", "\ud800"];
const noise = fc.string({
  unit: fc.oneof(fc.constantFrom(...SYNTAX, ...JSON_PARTS), fc.string({ unit: "binary", maxLength: 2 })),
  maxLength: 30,
});

test("every message that the server writes arrives as it was, however the bytes are cut", () => {
  const messages = fc.array(noise.map((html) => ({ type: "share", html })));
  fc.assert(
    fc.property(messages, cuts, (sent, places) => {
      const bytes = Buffer.concat(sent.map(encodeMessage));
      expect(run(messageParser, pieces(bytes, places))).toEqual({ found: sent });
    }),
    RUNS,
  );
});

test("any bytes give messages or a SyntaxError, the same however they are cut", () => {
  const input = fc.oneof(
    fc.uint8Array({ maxLength: 200 }),
    noise.map((text) => Buffer.from(text)),
  );
  const outcomes = new Set();
  fc.assert(
    fc.property(input, cuts, (bytes, places) => {
      const result = run(messageParser, pieces(bytes, places));
      expect(result).toEqual(run(messageParser, [bytes]));
      for (const message of result.found) expect(message).toHaveProperty("type");
      outcomes.add(result.error ?? (result.found.length ? "messages" : "nothing"));
    }),
    RUNS,
  );
  expect(outcomes).toEqual(new Set(["SyntaxError", "messages", "nothing"]));
});

test("any text gives the same events however it is cut", () => {
  fc.assert(
    fc.property(noise, cuts, (text, places) => {
      expect(run(eventParser, pieces(text, places))).toEqual({ found: run(eventParser, [text]).found });
    }),
    RUNS,
  );
});

test.each([
  ["data: a\r\n\r\ndata:b\r\rdata:  c\n\n", ["a", "b", " c"]],
  ["data: a\ndata\ndata: b\n\n", ["a\n\nb"]],
  [": a proxy's comment\n\nevent: x\nid: 1\ndatum: no\ndata: a\n\n", ["a"]],
  ["data: a\n\ndata: cut short\n", ["a"]],
])("%j is read as the standard says", (text, events) => {
  expect(run(eventParser, [text])).toEqual({ found: events });
});

test("a line of 8 MB in 100,000 pieces is one event", () => {
  const chunks = ["data: ", ...Array(100_000).fill("x".repeat(80)), "\n\n"];
  expect(run(eventParser, chunks).found.map((event) => event.length)).toEqual([8_000_000]);
});

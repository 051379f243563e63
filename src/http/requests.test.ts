import fc from "fast-check";
import { expect, test } from "vitest";
import { actionRequest, renderRequest } from "./requests.ts";

const ID = "abcdefghij";
const odd = fc.constantFrom(
  undefined,
  null,
  0,
  -1,
  1.5,
  2 ** 60,
  "",
  "?a#",
  "x".repeat(17),
  ID,
  true,
  [],
  {},
  [0],
  [null],
);
const mostly = (value: unknown) => fc.oneof({ weight: 12, arbitrary: fc.constant(value) }, odd);
const around = (inner: fc.Arbitrary<unknown>) => fc.oneof({ weight: 12, arbitrary: inner }, odd);

const absent = mostly(undefined);
const held = fc.record({ id: mostly(ID), token: mostly(0), state: absent, client: absent, deltas: absent });
const request = fc.record({
  tokens: around(fc.tuple(mostly("token"))),
  instances: around(fc.tuple(around(held))),
  search: mostly("?a=1"),
  cursor: around(fc.tuple(mostly("epoch"), mostly(3))),
  render: fc.tuple(mostly(ID)),
});

function outcome(check: (body: unknown) => unknown, body: unknown) {
  try {
    return check(body);
  } catch (error) {
    return error.message;
  }
}

// An action's request has the same fields, and always goes through the schema.
test("the quick check of a render request agrees with the schema", () => {
  const seen = new Set<string>();
  fc.assert(
    fc.property(around(request), (drawn) => {
      const body = JSON.parse(JSON.stringify(drawn ?? null));
      const result = outcome(renderRequest, body);
      seen.add(result === body ? "quick" : typeof result);
      expect(result).toEqual(outcome(actionRequest, body));
    }),
    { seed: 7, numRuns: 2000 },
  );
  expect([...seen].sort()).toEqual(["object", "quick", "string"]);
});

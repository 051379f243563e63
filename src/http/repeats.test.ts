import { expect, test } from "vitest";
import { Repeats } from "./repeats.ts";

test("the latest ids are always refused, and old ones are forgotten", () => {
  const repeats = new Repeats(3);
  for (let id = 0; id < 20; id++) {
    repeats.claim(String(id));
    for (let recent = Math.max(0, id - 2); recent <= id; recent++)
      expect(() => repeats.claim(String(recent))).toThrow(/may have been saved/);
  }
  expect(() => repeats.claim("13")).not.toThrow();
});

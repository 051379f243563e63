import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";

test("right uses compile and slips don't, in every *.test-d file", { timeout: 120_000 }, () => {
  const { status, stdout } = spawnSync("npx", ["tsc", "-p", "test/types"], { encoding: "utf8" });
  expect({ status, stdout }).toEqual({ status: 0, stdout: "" });
});

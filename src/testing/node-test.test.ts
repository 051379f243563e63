import { execFile } from "node:child_process";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { expect, test } from "vitest";

test("both work under node:test, set no globals, and let the process exit", async () => {
  const file = fileURLToPath(new URL("./node-test.fixture.ts", import.meta.url));
  const { stdout } = await promisify(execFile)(process.execPath, [
    "--import=tsx",
    "--test-reporter=tap",
    file,
  ]);
  expect(stdout).toContain("# pass 1");
});

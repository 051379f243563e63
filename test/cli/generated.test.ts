import { readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { renderComponent } from "hono-live/testing";
import { h } from "preact";
import { beforeAll, expect, test } from "vitest";
import { run as cli } from "../../src/cli/run.ts";
import { ROOT, run, scratchFolder } from "../package/tarball.ts";
import { GENERATOR_COMMANDS, ODD_TEXT } from "./commands.fixture.ts";

// A new app on the checkout's own packages and source, so that nothing is installed.
const app = scratchFolder();

beforeAll(() => {
  expect(cli(["new", ".", "--package", "0"], app).status).toBe(0);
  symlinkSync(join(ROOT, "node_modules"), join(app, "node_modules"));
  for (const args of GENERATOR_COMMANDS) expect(cli(args, app)).toMatchObject({ status: 0 });
}, 180_000);

test("a new app and all that is generated in it pass Biome, with no warning", async () => {
  const command = "node_modules/.bin/biome check --error-on-warnings --colors=off . 2>&1";
  expect(await run(app, "sh", ["-c", command])).toMatch(/Checked \d\d files/);
});

test("they pass tsc", { timeout: 180_000 }, async () => {
  const own = JSON.parse(readFileSync(join(ROOT, "tsconfig.json"), "utf8")).compilerOptions;
  const paths = Object.fromEntries(
    Object.entries(own.paths).map(([name, [path]]) => [name, [join(ROOT, path)]]),
  );
  const config = {
    extends: "./tsconfig.json",
    compilerOptions: { paths, lib: own.lib, noUnusedLocals: true },
  };
  writeFileSync(join(app, "check.json"), JSON.stringify(config));
  expect(await run(app, "node_modules/.bin/tsc", ["-p", "check.json"])).toBe("");
});

test("text from the command line reaches the page as it was given", async () => {
  const { Größe } = await import(join(app, "src/components/größe.tsx"));
  const { container } = await renderComponent(h(Größe, { kind: ODD_TEXT }));
  const texts = [...container.querySelectorAll("p, option")].map((element) => element.textContent);
  expect(texts).toEqual([`Höhe: ${ODD_TEXT}`, `Kind: ${ODD_TEXT}`, ODD_TEXT, "b", `Pick: ${ODD_TEXT}`]);
});

import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { publint } from "publint";
import { beforeAll, describe, expect, test } from "vitest";
import { open, text, texts } from "../browser/harness.ts";
import { installApp, start } from "./app.ts";
import { copyBuiltDriver, packed, run } from "./tarball.ts";

const NODE = `node-${process.platform}-${process.arch}`;
const COMMON = "zod@4 drizzle-orm@0.45 @hono/node-server tsx @types/better-sqlite3".split(" ");
const OPTIONAL = ["happy-dom", "@testing-library/dom", "ioredis"];
const PRODUCTION = { NODE_ENV: "production", LIVE_SECRET: "a-secret-for-tests-of-32-characters" };

const STACKS = [
  { node: 20, hono: 4, preact: 10, driver: 12, typescript: 5 },
  { node: 24, hono: 5, preact: 11, driver: 13, typescript: 7 },
];

/** Two windows of the quick start's app: a form, an action and a draft. */
async function useQuickStart(url: string) {
  const [first, second] = [await open(url), await open(url)];
  await second.fill("input[name=title]", "A draft");
  await first.fill("input[name=title]", "Shared");
  await first.click("text=Add");
  await second.click("li:has-text('Shared') button");
  await texts(first, "s").toEqual(["Shared"]);
  expect(await second.inputValue("input[name=title]")).toBe("A draft");
}

test("the tarball passes publint", { timeout: 300_000 }, async () => {
  const tarball = new Uint8Array(readFileSync(await packed())).buffer;
  expect((await publint({ pack: { tarball }, level: "warning" })).messages).toEqual([]);
});

describe.each(STACKS)(
  "Node $node, Hono $hono, Preact $preact, better-sqlite3 $driver",
  { timeout: 180_000 },
  (stack) => {
    let app: string;
    let node: string;
    const tsx = (...args: string[]) => ["--import", "tsx", ...args];
    const forgetTasks = () => rmSync(join(app, "app.db"), { force: true });

    beforeAll(async () => {
      app = await installApp([
        await packed(),
        `${NODE}@${stack.node}`,
        `@types/node@${stack.node}`,
        `hono@${stack.hono}`,
        `preact@${stack.preact}`,
        `better-sqlite3@${stack.driver}`,
        `typescript@${stack.typescript}`,
        ...COMMON,
        ...OPTIONAL,
      ]);
      // The checkout's driver was compiled for the Node that runs these tests.
      const sameNode = process.versions.node.startsWith(`${stack.node}.`);
      node = sameNode ? process.execPath : join(app, "node_modules", NODE, "bin/node");
      if (stack.driver > 12) return;
      if (sameNode) copyBuiltDriver(app);
      else
        await run(app, "npm", ["rebuild", "better-sqlite3"], {
          PATH: `${join(node, "..")}:${process.env.PATH}`,
        });
    }, 600_000);

    test("the README's example is live as it is printed", async () => {
      forgetTasks();
      const url = await start(app, node, tsx("serve-readme.ts"));
      const [first, second] = [await open(url), await open(url)];
      await run(app, node, tsx("add-task.ts", "From another process"));
      await first.click("button");
      await text(second, "li").toBe("From another process ✓");
    });

    test("so is the quick start's", async () => {
      forgetTasks();
      await useQuickStart(await start(app, node, tsx("server.tsx"), PRODUCTION));
    });

    test("and so is a minified esbuild bundle of it", async () => {
      forgetTasks();
      await build({
        absWorkingDir: app,
        entryPoints: ["server.tsx"],
        outfile: "bundle/server.js",
        bundle: true,
        minify: true,
        platform: "node",
        format: "esm",
        external: ["better-sqlite3"],
      });
      await useQuickStart(await start(app, node, ["bundle/server.js"], PRODUCTION));
    });

    test("every entry point works, and its types compile", async () => {
      expect(await run(app, node, tsx("entry-points.tsx"))).toBe("All entry points work.\n");
      expect(await run(app, "npx", ["tsc", "--declaration"])).toBe("");
    });
  },
);

import { availableParallelism } from "node:os";
import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";
import tsconfig from "./tsconfig.json" with { type: "json" };

// Tests and the demo import the package by its public names, which resolve to the source.
const alias = Object.entries(tsconfig.compilerOptions.paths).map(([name, [path]]) => ({
  find: new RegExp(`^${name}$`),
  replacement: fileURLToPath(new URL(path as string, import.meta.url)),
}));

const SURROUNDINGS = "test/**/*.surroundings.test.{ts,tsx}";

/** These change what a process has in common: the demo's one database, Preact's hooks or the global DOM. */
const APART = [
  "{demo,test/browser/demo}/**/*.test.{ts,tsx}",
  "src/render/preact.test.tsx",
  "src/ui/stimulus.test.tsx",
];

export default defineConfig({
  resolve: { alias },
  oxc: { jsx: { runtime: "automatic", importSource: "preact" } },
  test: {
    env: { DATABASE_FILE: ":memory:" },
    // Tests spend much of their time waiting on browsers and servers, so there is a worker more than cores.
    maxWorkers: Math.min(availableParallelism() + 1, 8),
    testTimeout: 30_000,
    hookTimeout: 60_000,
    expect: { poll: { timeout: 10_000, interval: 20 } },
    globalSetup: ["scripts/build-client.js"],
    projects: [
      {
        extends: true,
        test: {
          name: "main",
          include: ["{src,client,demo,test}/**/*.test.{ts,tsx}"],
          exclude: [SURROUNDINGS, ...APART, "**/node_modules/**"],
          // Loading the modules and Chromium afresh for each file would be a third of the suite's work.
          isolate: false,
          globalSetup: [],
        },
      },
      { extends: true, test: { name: "apart", include: APART, globalSetup: [] } },
      { extends: true, test: { name: "surroundings", include: [SURROUNDINGS], globalSetup: [] } },
    ],
  },
});

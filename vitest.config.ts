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

export default defineConfig({
  resolve: { alias },
  oxc: { jsx: { runtime: "automatic", importSource: "preact" } },
  test: {
    env: { DATABASE_FILE: ":memory:" },
    // Tests spend much of their time waiting on browsers and servers, so no core is kept spare.
    maxWorkers: Math.min(availableParallelism(), 8),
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
          exclude: [SURROUNDINGS, "**/node_modules/**"],
          globalSetup: [],
        },
      },
      { extends: true, test: { name: "surroundings", include: [SURROUNDINGS], globalSetup: [] } },
    ],
  },
});

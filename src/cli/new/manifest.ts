import { ownManifest } from "../own-package.ts";

const DEPENDENCIES = "@hono/node-server better-sqlite3 drizzle-orm hono hono-live preact tsx zod".split(" ");

const DEV_DEPENDENCIES = `@biomejs/biome @testing-library/dom @types/better-sqlite3 @types/node drizzle-kit
  happy-dom typescript vitest`.split(/\s+/);

// These need Node 22.12, and better-sqlite3 13 crashes an older one.
const NEWER = { "better-sqlite3": "^13.2.0", hono: "^5.0.3", vitest: "^5.1.2" };

/** A name that npm accepts, from any folder's. */
export function packageName(folder: string): string {
  const words =
    folder
      .normalize("NFKD")
      .replace(/\p{M}/gu, "")
      .toLowerCase()
      .match(/[a-z\d]+/g) ?? [];
  const name = words.join("-").slice(0, 100);
  // An app with the name of a package can't be told from it.
  return [...DEPENDENCIES, ...DEV_DEPENDENCIES].includes(name) ? `${name}-app` : name || "app";
}

/** The app's package.json, with the versions that this package is tested with on that version of Node. */
export function manifest(name: string, ourSpec: string, node: string): string {
  const [major = 0, minor = 0] = node.split(".").map(Number);
  const isNewer = major >= 24 || (major === 22 && minor >= 12);
  const ranges: Record<string, string> = {
    ...ownManifest().devDependencies,
    ...(isNewer && { ...NEWER, "@types/node": major === 22 ? "^22" : "^24" }),
    "hono-live": ourSpec,
  };
  const pick = (names: string[]): object => Object.fromEntries(names.map((each) => [each, ranges[each]]));
  const content = {
    name,
    private: true,
    type: "module",
    engines: { node: isNewer ? ">=22.12" : ">=20.19" },
    scripts: {
      dev: 'tsx watch --clear-screen=false --include="src/**/*.{css,js}" --include="drizzle/**" src/server.ts',
      start: "node --import tsx src/server.ts",
      test: "vitest run",
      typecheck: "tsc",
      lint: "biome check .",
      "db:generate": "drizzle-kit generate",
      "db:migrate": "tsx src/db/index.ts",
    },
    dependencies: pick(DEPENDENCIES),
    devDependencies: pick(DEV_DEPENDENCIES),
    allowScripts: { "better-sqlite3": true, esbuild: true },
  };
  return JSON.stringify(content, null, 2);
}

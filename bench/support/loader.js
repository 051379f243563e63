// Runs TypeScript as the build compiles it. tsx would wrap every closure in a call that names it, which
// slows this library's source and not the peers' published code.
import { readFile } from "node:fs/promises";
import { register } from "node:module";
import { fileURLToPath } from "node:url";
import { isMainThread } from "node:worker_threads";

if (isMainThread) register(import.meta.url);

const ROOT = new URL("../../", import.meta.url);
const { compilerOptions } = JSON.parse(await readFile(new URL("tsconfig.json", ROOT), "utf8"));

export function resolve(specifier, context, next) {
  const path = compilerOptions.paths[specifier]?.[0];
  return next(path ? new URL(path, ROOT).href : specifier, context);
}

export async function load(url, context, next) {
  const loader = /\.(tsx?)$/.exec(url)?.[1];
  if (!loader) return next(url, context);
  const { transform } = await import("esbuild");
  const sourcefile = fileURLToPath(url);
  const options = { loader, sourcefile, target: "es2023", tsconfigRaw: { compilerOptions } };
  const { code } = await transform(await readFile(sourcefile, "utf8"), options);
  return { format: "module", source: code, shortCircuit: true };
}

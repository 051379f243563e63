import { readFile, rename, writeFile } from "node:fs/promises";
import { build } from "vite";
import { ROOT } from "./run.js";

/** Bundles the client into a source module, so that an app can serve it even when the app is itself bundled. */
export async function buildClient() {
  const [{ output }] = await build({ root: ROOT, configFile: `${ROOT}vite.config.ts` });
  // The minifier drops these comments, and without them an app's bundler would try to resolve the URL.
  const code = output[0].code.replace(/\bimport\(/g, "import(/*webpackIgnore:true*//*@vite-ignore*/");
  const file = `${ROOT}src/http/client.generated.ts`;
  const text = `// Made from client/ by scripts/build-client.js.\nexport const CLIENT: string = ${JSON.stringify(code)};\n`;
  if (text !== (await readFile(file, "utf8").catch(() => ""))) {
    // Renamed into place, so that a watcher never reads half of it.
    await writeFile(`${file}.${process.pid}`, text);
    await rename(`${file}.${process.pid}`, file);
  }
  return code;
}

/** As Vitest's global set-up. */
export default async function setup() {
  await buildClient();
}

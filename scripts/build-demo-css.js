import { execFile } from "node:child_process";
import { rename, writeFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

const demo = fileURLToPath(new URL("../demo", import.meta.url));

/** Runs Tailwind over the demo, into demo/public/app.css. */
export async function buildDemoCss() {
  const require = createRequire(import.meta.url);
  const manifest = require.resolve("@tailwindcss/cli/package.json");
  const cli = join(dirname(manifest), require(manifest).bin.tailwindcss);
  const { stdout } = await promisify(execFile)(process.execPath, [cli, "--input", "app.css"], { cwd: demo });
  // Renamed into place, so that a running server never sends half of it.
  const file = join(demo, "public", "app.css");
  await writeFile(`${file}.${process.pid}`, stdout);
  await rename(`${file}.${process.pid}`, file);
}

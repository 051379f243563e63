import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { packFailed } from "../errors/cli.ts";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));

interface Manifest {
  name: string;
  version: string;
  files: string[];
  devDependencies: Record<string, string>;
}

export const ownManifest = (): Manifest => JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));

/** The running copy as a tarball, so that an app can install it with no registry. */
export function packSelf(): Buffer {
  if (!existsSync(join(ROOT, "dist/index.js"))) throw packFailed("it is not built. Run npm run build.");
  const manifest = ownManifest();
  const folder = mkdtempSync(join(tmpdir(), "hono-live-"));
  try {
    for (const name of [...manifest.files, "LICENSE", "README.md"]) {
      if (existsSync(join(ROOT, name))) cpSync(join(ROOT, name), join(folder, name), { recursive: true });
    }
    // npm 10 runs `prepare` even with --ignore-scripts, and an installed copy has nothing to build from.
    writeFileSync(join(folder, "package.json"), JSON.stringify({ ...manifest, scripts: undefined }, null, 2));
    // Through a shell, because npm is a batch file on Windows.
    const command = "npm pack --pack-destination=. --loglevel=error";
    const { status, stderr, error } = spawnSync(command, { cwd: folder, shell: true, encoding: "utf8" });
    if (status !== 0) throw packFailed(error?.message ?? stderr.trim());
    return readFileSync(join(folder, `${manifest.name}-${manifest.version}.tgz`));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

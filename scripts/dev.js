import { spawn } from "node:child_process";
import { createRequire } from "node:module";
import { ensureInstalled } from "./install.js";
import { ROOT } from "./run.js";

// tsx watches what the server imports. These are read or built in other ways.
const WATCHED = ["demo/**/*.{css,js}", "client/**", "drizzle/**"];
const BUILT = ["demo/public/**", "src/http/client.generated.ts"];

if (process.argv.includes("--serve")) {
  // Open pages reload when the version changes.
  process.env.APP_VERSION = String(Date.now());
  await import("./start.js");
} else {
  ensureInstalled();
  const args = [
    createRequire(import.meta.url).resolve("tsx/cli"),
    "watch",
    "--clear-screen=false",
    ...WATCHED.map((glob) => `--include=${glob}`),
    ...BUILT.map((glob) => `--exclude=${glob}`),
    "scripts/dev.js",
    "--serve",
  ];
  const watcher = spawn(process.execPath, args, { cwd: ROOT, stdio: "inherit" });
  for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => watcher.kill(signal));
}

// Serves the demo, and starts it again on each save. Open pages reload, since its version changes.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, watch } from "node:fs";
import { join } from "node:path";
import { ensureInstalled } from "./install.js";
import { ROOT } from "./run.js";

ensureInstalled();

// Imported only now, since they need node_modules.
const { buildClient } = await import("./build-client.js");
const { buildDemoCss } = await import("./build-demo-css.js");

const SOURCE = /\.(?:tsx?|js|css|sql)$/;
const IGNORED = /\.(?:test|fixture|generated)\.|public.app\.css/;
const IN_CLIENT = /^(?:client|src.protocol)/;

// Copied before Vite makes an unset NODE_ENV "production".
const env = { ...process.env };

let server;
let watchers = [];
let clientIsStale = true;
let work = Promise.resolve();
let timer;

async function stop() {
  if (!server || server.exitCode !== null || server.signalCode) return;
  server.kill();
  await once(server, "exit");
}

async function restart() {
  watchSources();
  const building = clientIsStale && buildClient();
  clientIsStale = false;
  const results = await Promise.allSettled([building, buildDemoCss(), stop()]);
  const failed = results.find(({ status }) => status === "rejected");
  if (failed) throw failed.reason;
  server = spawn(process.execPath, ["--import", "tsx", "demo/server.ts"], {
    cwd: ROOT,
    stdio: "inherit",
    env: { ...env, APP_VERSION: String(Date.now()) },
  });
}

function onChange(path) {
  if (!SOURCE.test(path) || IGNORED.test(path)) return;
  clientIsStale ||= IN_CLIENT.test(path);
  // One save is often several events.
  clearTimeout(timer);
  timer = setTimeout(queueRestart, 50);
}

// A build that fails waits for the next save.
function queueRestart() {
  work = work.then(restart).catch((error) => console.error(error.stderr || error.message));
}

// Folder by folder: on Linux, Node 20's recursive watch loses a file that an editor saves by renaming.
function watchSources() {
  const earlier = watchers;
  const below = (folder) => [
    folder,
    ...readdirSync(join(ROOT, folder), { withFileTypes: true })
      .filter((entry) => entry.isDirectory())
      .flatMap(({ name }) => below(join(folder, name))),
  ];
  watchers = ["client", "demo", "drizzle", "src"]
    .flatMap(below)
    .map((folder) => watch(join(ROOT, folder), (_, name) => onChange(join(folder, name ?? ""))));
  for (const watcher of earlier) watcher.close();
}

for (const signal of ["SIGINT", "SIGTERM"]) {
  process.on(signal, () => {
    work = work.then(stop).then(() => process.exit());
  });
}
queueRestart();

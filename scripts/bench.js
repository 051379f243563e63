import { ensureInstalled } from "./install.js";
import { run } from "./run.js";

ensureInstalled();
const { buildClient } = await import("./build-client.js");
await buildClient();
run("node", ["--import", "./bench/support/loader.js", "bench/run.ts", ...process.argv.slice(2)], {
  NODE_ENV: "production",
});

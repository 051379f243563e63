// Installs what the tests need, then runs Vitest with this script's arguments.
import { ensureInstalled } from "./install.js";
import { run } from "./run.js";
import {
  findChromium,
  findHeadlessShell,
  findProgram,
  hasPostgres,
  installPackages,
} from "./system-packages.js";

const args = process.argv.slice(2);
const surroundings = args.includes("surroundings");

const missing = (packages) => Object.keys(packages).filter((name) => !packages[name]);

const required = missing({
  chromium: findChromium(),
  "chromium-headless-shell": findChromium() || findHeadlessShell(),
  ...(surroundings && { nginx: findProgram("nginx"), "firefox-esr": findProgram("firefox-esr", "firefox") }),
});
const services = missing({
  postgresql: hasPostgres(),
  "redis-server": findProgram("redis-server"),
  pgbouncer: findProgram("pgbouncer"),
});

ensureInstalled();
if (required.length > 0 && !installPackages(required)) process.exit(1);
const skipped = !surroundings && services.length > 0 && !installPackages(services);
if (skipped && process.env.CI) process.exit(1);
if (skipped) {
  const notice = `SKIPPED: every *.services.test file, because this machine has no ${services.join(", ")}.`;
  process.on("exit", () => console.error(`\n${"!".repeat(notice.length)}\n${notice}\n`));
  args.push("--exclude", "**/*.services.test.*");
}
run("npx", ["vitest", "run", ...args]);

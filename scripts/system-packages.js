import { spawnSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { delimiter, join } from "node:path";

const FOLDERS = [...(process.env.PATH ?? "").split(delimiter), "/usr/sbin"];

export function findProgram(...names) {
  return names.flatMap((name) => FOLDERS.map((folder) => join(folder, name))).find(existsSync);
}

const MAC_CHROME = "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome";

export function findChromium() {
  const setting = process.env.CHROMIUM_PATH;
  if (setting && !existsSync(setting)) throw new Error(`CHROMIUM_PATH is ${setting}, which does not exist.`);
  const onPath = findProgram("chromium", "chromium-browser", "google-chrome", "google-chrome-stable");
  return setting || onPath || [MAC_CHROME].find(existsSync);
}

/** Chromium without its browser interface, whose windows open about three times as fast. */
export const findHeadlessShell = () =>
  process.env.CHROMIUM_PATH ? undefined : findProgram("chromium-headless-shell");

/** Installs Debian packages if this user can without a password. Otherwise prints the command and returns false. */
export function installPackages(packages) {
  const steps = [
    ["apt-get", "update", "-qq"],
    ["env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "install", "-y", "-qq", ...packages],
  ];
  const prefix = process.getuid?.() === 0 ? [] : ["sudo", "-n"];
  const run = (step) => {
    const [command, ...args] = [...prefix, ...step];
    return spawnSync(command, args, { stdio: ["ignore", "ignore", "inherit"] }).status === 0;
  };
  console.log(`Installing ${packages.join(", ")}…`);
  if (findProgram("apt-get") && steps.every(run)) return true;
  console.error(
    `Could not install them. On Debian, run:\n\n  sudo apt-get update && sudo apt-get install -y ${packages.join(" ")}\n`,
  );
  return false;
}

/** Debian keeps PostgreSQL's server off the PATH. */
export function hasPostgres() {
  const debian = "/usr/lib/postgresql";
  const versions = existsSync(debian) ? readdirSync(debian) : [];
  return (
    !!findProgram("initdb") || versions.some((version) => existsSync(join(debian, version, "bin/initdb")))
  );
}

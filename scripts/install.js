import { readFileSync } from "node:fs";
import { ROOT, run } from "./run.js";

function packagesIn(file) {
  try {
    return JSON.parse(readFileSync(`${ROOT}${file}`, "utf8")).packages;
  } catch {
    return {};
  }
}

/** Installs the locked dependencies, unless they are all there. */
export function ensureInstalled() {
  const installed = packagesIn("node_modules/.package-lock.json");
  const isMissing = ([path, { version, optional }]) =>
    path && !optional && installed[path]?.version !== version;
  if (!Object.entries(packagesIn("package-lock.json")).some(isMissing)) return;
  console.log("Installing dependencies. SQLite's driver may take two minutes to compile.");
  run("npm", ["ci", "--include=dev", "--no-audit", "--no-fund"]);
}

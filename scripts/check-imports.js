// Checks that imports point one way between the folders. Biome finds cycles between files.
import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { ROOT } from "./run.js";

/** Imported by any folder, and importing none. */
const BASE = ["protocol", "errors", "humanise", "maybe-promise", "moment", "recent"];
const CORE = ["changes", "component", "render", "http", "options", "live", "index"];
const below = (part) => CORE.slice(0, CORE.indexOf(part));

const MAY_IMPORT = {
  ...Object.fromEntries(CORE.map((part) => [part, below(part)])),
  drizzle: ["changes"],
  redis: ["changes"],
  ui: CORE,
  forms: CORE,
  previews: CORE,
  testing: CORE,
  cli: [],
};

const partOf = (file) => (file.startsWith("src/") ? file.split(/[/.]/)[1] : file.split("/")[0]);

function isAllowed(from, to) {
  if (from === to) return true;
  if (from === "client") return to === "protocol";
  return BASE.includes(to) || (MAY_IMPORT[from] ?? []).includes(to);
}

function faultsIn(file) {
  // Template literals hold the code that the generators write.
  const code = readFileSync(ROOT + file, "utf8").replace(/`(?:\\.|[^`\\])*`/gs, "");
  return [...code.matchAll(/(?:from |import ?\(?)"(\.[^"]+)"/g)]
    .map(([, path]) => posix.join(posix.dirname(file), path))
    .filter((target) => !isAllowed(partOf(file), partOf(target)))
    .map((target) => `${file} may not import ${target}. See docs/architecture.md.`);
}

const files = ["src", "client"]
  .flatMap((folder) => readdirSync(ROOT + folder, { recursive: true }).map((file) => `${folder}/${file}`))
  .map((file) => file.replaceAll("\\", "/"))
  .filter((file) => /\.tsx?$/.test(file) && !/\.(test|test-d|fixture|generated)\./.test(file));
const faults = files.flatMap(faultsIn);
console.log(faults.join("\n") || `The imports of ${files.length} files point one way.`);
process.exitCode = faults.length > 0 ? 1 : 0;

// Compiles the TypeScript examples of the given pages, or of all, and checks their links.
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { buildClient } from "./build-client.js";
import { anchorsOf, blocksOf, linksOf } from "./markdown.js";
import { ROOT } from "./run.js";

const read = (file) => readFileSync(file, "utf8");

function allPages() {
  const args = ["ls-files", "--cached", "--others", "--exclude-standard", "*.md"];
  const { stdout } = spawnSync("git", args, { cwd: ROOT, encoding: "utf8" });
  return stdout.trim().split("\n");
}

function brokenLinks(page) {
  const isBroken = (link) => {
    if (/^[a-z]+:/.test(link)) return false;
    const [path, anchor] = link.split("#");
    const target = path ? resolve(dirname(page), path) : page;
    return !existsSync(target) || (!!anchor && !anchorsOf(read(target)).includes(anchor));
  };
  return linksOf(read(page))
    .filter(isBroken)
    .map((link) => `${relative(ROOT, page)}: the link ${link} leads nowhere`);
}

/** Each page gets a folder with the sample app. Padding makes a file's line numbers those of the page. */
function writeExamples(page, folder) {
  cpSync(`${ROOT}docs/sample`, folder, { recursive: true });
  for (const { language, code, line, name } of blocksOf(read(page))) {
    if (language !== "ts" && language !== "tsx") continue;
    // The sample app is built on the sample's own tables.
    if (name === "db.ts") rmSync(join(folder, "live.ts"), { force: true });
    const file = join(folder, name ?? `example-${line}.${language}`);
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, `${"\n".repeat(line)}${code}\nexport {};\n`);
  }
}

function compileErrors(pages) {
  const folder = mkdtempSync(`${ROOT}docs-check-`);
  try {
    for (const page of pages) writeExamples(page, join(folder, relative(ROOT, page)));
    const config = { extends: "../tsconfig.json", include: ["."], exclude: [] };
    writeFileSync(join(folder, "tsconfig.json"), JSON.stringify(config));
    const { status, stdout, stderr } = spawnSync("npx", ["tsc", "-p", "."], {
      cwd: folder,
      encoding: "utf8",
    });
    return status === 0 ? [] : [stdout + stderr];
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const named = process.argv.slice(2).map((page) => resolve(page));
const pages = named.length > 0 ? named : allPages().map((page) => resolve(ROOT, page));
await buildClient();
const faults = [...pages.flatMap(brokenLinks), ...compileErrors(pages)];
console.log(faults.join("\n") || `Checked the examples and links of ${pages.length} pages.`);
process.exitCode = faults.length > 0 ? 1 : 0;

import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { blocksOf } from "../../scripts/markdown.js";
import { ROOT, run, scratchFolder, userEnv } from "./tarball.ts";

/** An app outside the checkout, whose files are the README's and the quick start's examples as printed. */
export async function installApp(packages: string[], flags = ["--ignore-scripts"]) {
  const folder = scratchFolder();
  for (const page of ["README.md", "docs/quick-start.md"]) {
    for (const { name, language, code } of blocksOf(readFileSync(join(ROOT, page), "utf8"))) {
      const file = language === "json" ? "tsconfig.json" : name;
      if (file) writeFileSync(join(folder, file), code);
    }
  }
  cpSync(join(ROOT, "test/package/files"), folder, { recursive: true });
  writeFileSync(join(folder, "package.json"), JSON.stringify({ private: true, type: "module" }));
  await run(folder, "npm", ["install", "--no-audit", "--no-fund", "--prefer-offline", ...flags, ...packages]);
  return folder;
}

/** Runs a server until the test ends, and gives the address that it prints. */
export function start(cwd: string, node: string, args: string[], env = {}) {
  const server = spawn(node, args, { cwd, env: { ...userEnv(), PORT: "0", ...env } });
  const exited = once(server, "exit");
  onTestFinished(async () => {
    server.kill();
    await exited;
  });
  return new Promise<string>((resolve, reject) => {
    let output = "";
    const read = (chunk) => {
      output += chunk;
      const address = /(http:\/\/127\.0\.0\.1:\d+)\n/.exec(output);
      if (address) resolve(address[1]);
    };
    server.stdout.on("data", read);
    server.stderr.on("data", read);
    exited.then(() => reject(new Error(`The server stopped:\n${output}`)));
  });
}

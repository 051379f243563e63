import { lstatSync, mkdirSync, rmSync, type Stats, statSync, writeFileSync } from "node:fs";
import { dirname, relative, resolve } from "node:path";
import { filesExist, inTheWay } from "../errors/cli.ts";
import type { WriteFlags } from "./arguments.ts";

/** Contents by path. Text gets its final line break when it is written. */
export type Files = Record<string, string | Buffer>;

/** Writes the files below `folder`, or none if one is in the way, and gives a line of report for each. */
export function writeFiles(folder: string, files: Files, flags: WriteFlags, cwd: string): string[] {
  const plan = Object.entries(files).map(([name, content]) => {
    const path = resolve(folder, name);
    checkFolder(dirname(path), cwd);
    const existing = lstatSync(path, { throwIfNoEntry: false });
    if (existing?.isDirectory()) throw inTheWay(relative(cwd, path), "file");
    return { path, content, existing };
  });
  const taken = plan.filter(({ existing }) => existing).map(({ path }) => relative(cwd, path));
  if (taken.length > 0 && !flags.force) throw filesExist(taken);

  return plan.map(({ path, content, existing }) => {
    const report = `${existing ? "replace" : "create "} ${relative(cwd, path)}`;
    if (flags["dry-run"]) return `  would ${report}`;
    mkdirSync(dirname(path), { recursive: true });
    // Writing through a link would change a file that the report doesn't name.
    if (existing?.isSymbolicLink()) rmSync(path);
    const data = typeof content === "string" ? `${content}\n` : content;
    writeFileSync(path, data, { flag: flags.force ? "w" : "wx" });
    return `  ${report}`;
  });
}

/** Gives nothing for a folder that is still to be made, and refuses one that can't be. */
export function checkFolder(folder: string, cwd: string): Stats | undefined {
  if (dirname(folder) !== folder && !checkFolder(dirname(folder), cwd)) return undefined;
  const found = statSync(folder, { throwIfNoEntry: false });
  if (found && !found.isDirectory()) throw inTheWay(relative(cwd, folder), "folder");
  return found;
}

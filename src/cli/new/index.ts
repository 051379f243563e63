import { readdirSync } from "node:fs";
import { basename, resolve } from "node:path";
import { badUsage, folderNotEmpty } from "../../errors/cli.ts";
import { parse, WRITE_OPTIONS } from "../arguments.ts";
import { checkFolder, type Files, writeFiles } from "../files.ts";
import { ownManifest, packSelf } from "../own-package.ts";
import { indent, paragraphs, shellWord } from "../text.ts";
import { COMPONENT_FILES } from "./component.ts";
import { configFiles } from "./config.ts";
import { databaseFiles } from "./database.ts";
import { manifest, packageName } from "./manifest.ts";
import { SERVER_FILES } from "./server.ts";

const OPTIONS = { ...WRITE_OPTIONS, package: { type: "string" } } as const;

export function newApp(args: string[], cwd: string): string {
  const { values: flags, positionals } = parse("new", args, OPTIONS);
  const [given, ...extra] = positionals;
  if (!given) throw badUsage("new", "Name the app's folder, such as my-app");
  if (extra.length > 0) throw badUsage("new", "Name one folder, in quotes if it has spaces");
  if (flags.package === "") throw badUsage("new", "--package needs a version or a path");

  const folder = resolve(cwd, given);
  // A fresh repository counts as empty.
  const entries = checkFolder(folder, cwd) ? readdirSync(folder).filter((name) => !name.startsWith(".")) : [];
  if (entries.length > 0 && !flags.force) throw folderNotEmpty(given);

  const name = packageName(basename(folder));
  const tarball = flags.package ? undefined : `vendor/hono-live-${ownManifest().version}.tgz`;
  const files: Files = {
    "package.json": manifest(name, flags.package ?? `file:${tarball}`, process.versions.node),
    ...configFiles(name, tarball),
    ...databaseFiles(),
    ...SERVER_FILES,
    ...COMPONENT_FILES,
    ...(tarball && { [tarball]: flags["dry-run"] ? "" : packSelf() }),
  };
  const steps = [folder !== cwd && `cd ${shellWord(given)}`, "npm install", "npm run dev"];
  return paragraphs(writeFiles(folder, files, flags, cwd), !flags["dry-run"] && ["Next:", indent(steps)]);
}

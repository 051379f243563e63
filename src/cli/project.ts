import { readFileSync, statSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import { badManifest } from "../errors/cli.ts";
import { literal } from "./text.ts";

/** The app that a generator writes into. */
export interface Project {
  readonly cwd: string;
  /** The nearest folder with a package.json. */
  readonly root: string;
  /** Where the new files go. */
  readonly folder: string;
  readonly packages: readonly string[];
  /** The first line of a file with JSX, when the app's own JSX is not Preact's. */
  readonly pragma: string | undefined;
  /** How a file in `from` names `file` in an import, quotes included. */
  specifier(file: string, from?: string): string;
}

function readText(file: string): string | undefined {
  if (!statSync(file, { throwIfNoEntry: false })?.isFile()) return undefined;
  return readFileSync(file, "utf8").replace(/^\uFEFF/, "");
}

/** Near enough for finding a setting or an export: only comments that start a line are dropped. */
export const readCode = (file: string): string | undefined =>
  readText(file)?.replace(/^[ \t]*(\/\/.*|\/\*[\s\S]*?\*\/)/gm, "");

export function findProject(cwd: string, dir: string | undefined): Project {
  const root = rootOf(cwd) ?? cwd;
  const folder = dir === undefined ? join(root, "src", "components") : resolve(cwd, dir);
  const tsconfig = readCode(join(root, "tsconfig.json")) ?? "";
  const importsTs = /"(allowImportingTsExtensions|rewriteRelativeImportExtensions)"\s*:\s*true/.test(
    tsconfig,
  );
  return {
    cwd,
    root,
    folder,
    packages: packagesOf(join(root, "package.json")),
    pragma: /"jsxImportSource"\s*:\s*"preact"/.test(tsconfig) ? undefined : "/** @jsxImportSource preact */",
    specifier(file, from = folder) {
      const path = relative(from, resolve(folder, file)).split(sep).join("/");
      const dotted = path.startsWith("../") ? path : `./${path}`;
      return literal(importsTs ? dotted : dotted.replace(/\.(m?)tsx?$/, ".$1js"));
    },
  };
}

function rootOf(folder: string): string | undefined {
  if (readText(join(folder, "package.json")) !== undefined) return folder;
  return dirname(folder) === folder ? undefined : rootOf(dirname(folder));
}

function packagesOf(file: string): string[] {
  const text = readText(file) ?? "{}";
  try {
    const { dependencies, devDependencies } = JSON.parse(text);
    return Object.keys({ ...dependencies, ...devDependencies });
  } catch (error) {
    throw badManifest(file, (error as Error).message);
  }
}

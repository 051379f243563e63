import { spawnSync } from "node:child_process";
import { createRequire } from "node:module";
import { dirname, join, relative } from "node:path";
import type { GeneratorFlags } from "./arguments.ts";
import { type Files, writeFiles } from "./files.ts";
import { type Project, readCode } from "./project.ts";
import { indent, type Lines, paragraphs } from "./text.ts";

/** What a generator makes. */
export interface Generated {
  /** Its name in the gallery. */
  readonly name: string;
  /** What its files' names start with. */
  readonly stem: string;
  readonly files: Files;
  readonly test: string;
  readonly preview: string;
  /** What the user must do to put it to use. */
  readonly advice: Lines;
}

const TEST_PACKAGES = ["vitest", "happy-dom", "@testing-library/dom"];

/** Writes a generator's files, and gives the report. */
export function deliver(project: Project, generated: Generated, flags: GeneratorFlags): string {
  const { name, stem, advice } = generated;
  const files = { ...generated.files };
  const preview = `${stem}.preview.tsx`;
  if (!flags["no-test"]) files[`${stem}.test.tsx`] = generated.test;
  if (!flags["no-preview"]) files[preview] = generated.preview;

  const report = writeFiles(project.folder, files, flags, project.cwd);
  if (flags["dry-run"]) return paragraphs(report);
  const unformatted = format(project, Object.keys(files));

  const gallery = findFile(project, ["previews.ts", "previews.tsx", "app.tsx"], /scenarios|previews\(/);
  const missing = flags["no-test"] ? [] : TEST_PACKAGES.filter((each) => !project.packages.includes(each));
  return paragraphs(
    report,
    advice,
    !flags["no-preview"] && [
      `To see it in the gallery, add it to the scenarios${gallery.where}:`,
      indent(`import { ${name}Scenarios } from ${project.specifier(preview, gallery.folder)};`),
      indent(`${name}: ${name}Scenarios,`),
    ],
    missing.length > 0 && ["Its test needs:", indent(`npm install --save-dev ${missing.join(" ")}`)],
    unformatted,
  );
}

/** Where the user should add a line: the first of these files in src/ that holds `pattern`. */
export function findFile(
  project: Project,
  names: string[],
  pattern: RegExp,
): { where: string; folder: string } {
  const folder = join(project.root, "src");
  const name = names.find((each) => pattern.test(readCode(join(folder, each)) ?? ""));
  return { where: name ? ` in ${relative(project.cwd, join(folder, name))}` : "", folder };
}

/** Where lines break depends on the names given and on the app's settings, so its own Biome decides. */
function format({ root, folder, packages }: Project, names: string[]): string | undefined {
  if (!packages.includes("@biomejs/biome")) return undefined;
  const advice = "Biome could not format the new files. Run npx biome check --write to see why.";
  let manifest: string;
  try {
    manifest = createRequire(join(root, "package.json")).resolve("@biomejs/biome/package.json");
  } catch {
    return "Biome is not installed yet. Once it is, format the new files with npx biome check --write.";
  }
  const options = ["check", "--write", "--linter-enabled=false", "--no-errors-on-unmatched"];
  const args = [join(dirname(manifest), "bin/biome"), ...options, ...names.map((name) => join(folder, name))];
  return spawnSync(process.execPath, args, { cwd: root, stdio: "ignore" }).status === 0 ? undefined : advice;
}

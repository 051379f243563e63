import { execFile } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { afterAll } from "vitest";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

const folders: string[] = [];

afterAll(() => {
  for (const folder of folders.splice(0)) rmSync(folder, { recursive: true, force: true });
});

/** A folder outside the checkout, removed after the file's tests. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "hono-live-"));
  folders.push(folder);
  return folder;
}

/** The environment of a user's shell: nothing of the test runner's, or of the `npm run` that started it. */
export const userEnv = () =>
  Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) =>
        !/^(VITEST|NODE_ENV$|DATABASE_FILE$|npm_(package|lifecycle|command|config_local))/.test(name),
    ),
  );

/** Runs a command to its end and gives what it printed. A failure shows all of its output. */
export async function run(cwd: string, command: string, args: string[], env = {}) {
  try {
    const options = { cwd, env: { ...userEnv(), ...env }, maxBuffer: 2 ** 26 };
    return (await promisify(execFile)(command, args, options)).stdout;
  } catch (error) {
    throw new Error(`${command} ${args.join(" ")} failed:\n${error.stdout}\n${error.stderr}`);
  }
}

/** What a fresh clone would hold, with any work that is not yet committed. */
export async function copyOfCheckout() {
  const folder = scratchFolder();
  const files = await run(ROOT, "git", ["ls-files", "-z", "--cached", "--others", "--exclude-standard"]);
  for (const file of files.split("\0")) {
    if (file && existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(folder, file));
  }
  return folder;
}

let tarball: Promise<string> | undefined;

/** The path of the `npm pack` tarball. It is made from a copy, so that test files don't share a `dist`. */
export function packed(): Promise<string> {
  tarball ??= copyOfCheckout().then(async (folder) => {
    symlinkSync(join(ROOT, "node_modules"), join(folder, "node_modules"));
    await run(folder, "npm", ["pack"]);
    return join(folder, readdirSync(folder).find((name) => name.endsWith(".tgz")) as string);
  });
  return tarball;
}

/** Gives an app that was installed with scripts off the checkout's better-sqlite3 12, which takes minutes to compile. */
export function copyBuiltDriver(app: string) {
  const folder = "node_modules/better-sqlite3/build/Release";
  mkdirSync(join(app, folder), { recursive: true });
  cpSync(join(ROOT, folder, "better_sqlite3.node"), join(app, folder, "better_sqlite3.node"));
}

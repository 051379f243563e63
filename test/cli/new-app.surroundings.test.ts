import { spawn } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { idle, listen, open, text, texts } from "../browser/harness.ts";
import { violations } from "../browser/kit/axe.fixture.ts";
import { copyBuiltDriver, packed, run, scratchFolder, userEnv } from "../package/tarball.ts";
import { GENERATOR_COMMANDS } from "./commands.fixture.ts";

vi.setConfig({ testTimeout: 600_000 });

const PATIENT = { timeout: 120_000 };
const folder = scratchFolder();
const app = join(folder, "my app");
const npm = (...args) => run(app, "npm", args, { NO_COLOR: "1" });
const cli = (...args) => run(app, join(app, "node_modules/.bin/hono-live"), args);

function edit(name, from, to) {
  const source = readFileSync(join(app, name), "utf8");
  expect(source).toContain(from);
  writeFileSync(join(app, name), source.replace(from, to));
}

/** Runs an npm script as a terminal does, in a process group that Ctrl+C reaches whole. */
async function serve(script, env = {}) {
  const { port, url, stop } = await listen({ fetch: () => new Response() });
  await stop();
  const child = spawn("npm", ["run", script], {
    cwd: app,
    env: { ...userEnv(), ...env, PORT: port },
    detached: true,
  });
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (data) => (output += data));
  const closed = once(child, "close");
  let stopped = false;
  closed.then(() => (stopped = true));
  onTestFinished(() => void (stopped || process.kill(-child.pid, "SIGKILL")));
  await expect.poll(() => output, PATIENT).toContain(`Listening at ${url}`);
  const interrupt = () => process.kill(-child.pid, "SIGINT") && closed;
  return { url, interrupt };
}

beforeAll(async () => {
  // The command needs none of the package's dependencies, so its files alone will do.
  const copy = join(folder, "copy");
  mkdirSync(copy);
  await run(copy, "tar", ["-xzf", await packed(), "--strip-components=1"]);
  await run(folder, "node", [join(copy, "dist/cli/index.js"), "new", "my app"]);

  const compiles = readFileSync(join(app, "package.json"), "utf8").includes('"better-sqlite3": "^12');
  await npm("install", "--prefer-offline", "--no-audit", ...(compiles ? ["--ignore-scripts"] : []));
  if (compiles) copyBuiltDriver(app);
}, 900_000);

test("a new app migrates, and passes its test, tsc and Biome", async () => {
  await npm("run", "db:migrate");
  expect(existsSync(join(app, "app.db"))).toBe(true);
  expect(await npm("test")).toMatch(/Tests\s+1 passed/);
  await npm("run", "typecheck");
  await npm("run", "lint", "--", "--error-on-warnings");
});

test("it starts in production, keeps two pages current, and stops on Ctrl+C", async () => {
  const { url, interrupt } = await serve("start", { NODE_ENV: "production", LIVE_SECRET: "s".repeat(32) });
  const [first, second] = [await open(url), await open(url, { colorScheme: "dark" })];
  await first.getByLabel("New task").fill("Water the plants");
  await first.keyboard.press("Enter");
  await second.getByRole("checkbox", { name: "Water the plants" }).check();
  await first.locator("input:checked").waitFor();
  expect([...(await violations(first)), ...(await violations(second))]).toEqual([]);
  expect((await fetch(`${url}/previews`)).status).toBe(404);
  await interrupt();
});

test("in development, a saved component or stylesheet reloads an open page, which keeps its draft", async () => {
  const page = await open((await serve("dev")).url);
  await page.getByLabel("New task").fill("Half a thought");
  edit("src/components/task-list.tsx", ">Add<", ">Append<");
  await page.getByRole("button", { name: "Append" }).waitFor(PATIENT);
  await idle(page);
  expect(await page.getByLabel("New task").inputValue()).toBe("Half a thought");

  appendFileSync(join(app, "src/components/task-list.css"), "\nsection {\n  order: 7;\n}\n");
  const order = () => page.locator("section").evaluate((root) => getComputedStyle(root).order);
  await expect.poll(() => order().catch(String), PATIENT).toBe("7");
});

test("in development, a page with no live component of its own reloads too", async () => {
  const route = 'app.get("/about", (c) => live.render(c, <Layout title="About">Before</Layout>));';
  edit("src/app.tsx", "// Not served in production.", `${route}\n\n// Not served in production.`);
  const page = await open(`${(await serve("dev")).url}/about`);
  edit("src/app.tsx", "Before", "After");
  await page.getByText("After").waitFor(PATIENT);
});

test("drizzle-kit continues from the app's migration", async () => {
  expect(await npm("run", "db:generate")).toContain("No schema changes");
  edit("src/db/schema.ts", "  done:", "  notes: text(),\n  done:");
  await npm("run", "db:generate");
  await npm("run", "db:migrate");
  const next = readdirSync(join(app, "drizzle")).find((name) => name.startsWith("0001"));
  expect(readFileSync(join(app, "drizzle", next), "utf8")).toBe("ALTER TABLE `tasks` ADD `notes` text;");
});

test("generated code passes its tests, tsc and Biome, and works once it is registered as the command says", async () => {
  for (const args of GENERATOR_COMMANDS) {
    const output = await cli(...args);
    const [, register, name] = /Register it in src\/live.ts:\n +(import \{ (\S+) .*)/.exec(output) ?? [];
    if (register) edit("src/live.ts", "import", `${register}\nimport`);
    if (register) edit("src/live.ts", "components: {", `components: { ${name},`);
    const [, scenarios, entry] = /scenarios in src\/previews.ts:\n +(.*)\n +(.*)/.exec(output);
    edit("src/previews.ts", "import", `${scenarios}\nimport`);
    edit("src/previews.ts", "scenarios = {", `scenarios = { ${entry}`);
  }
  await npm(
    "run",
    "lint",
    "--",
    "--error-on-warnings",
    "--formatter-enabled=false",
    "--assist-enabled=false",
  );
  await npm("run", "typecheck");
  expect(await npm("test", "--", "--exclude=**/task-list.test.tsx")).toMatch(
    `${GENERATOR_COMMANDS.length} passed`,
  );

  const page = await open(`${(await serve("start")).url}/previews/_frame/_all`);
  await texts(page, ".live-preview-error").toEqual([]);
  await page.getByLabel("Open").check();
  await text(page, "p:has-text('Open:')").toBe("Open: yes");
  await page.getByLabel("Page").fill("4");
  await text(page, "p:has-text('Page:')").toBe("Page: 4");
  await page.getByRole("heading", { name: "Badge" }).click();
  await page.locator("[data-clicked]").waitFor();
  const width = await page
    .locator("form:has(.amount)")
    .first()
    .evaluate((form) => getComputedStyle(form).maxWidth);
  expect(width).toBe("512px");
  expect(await violations(page, { within: "form:has(.amount)" })).toEqual([]);
});

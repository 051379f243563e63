import { spawn } from "node:child_process";
import { once } from "node:events";
import {
  cpSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import Database from "better-sqlite3";
import { expect, onTestFinished, test } from "vitest";
import { listen, open } from "../harness.ts";

const SLOW = { timeout: 120_000 };

/** A copy of the checkout with nothing built, which a test may edit. */
function freshCopy() {
  const root = realpathSync(mkdtempSync(join(tmpdir(), "hono-live-demo-")));
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  const files = "client demo drizzle scripts src package.json package-lock.json tsconfig.json vite.config.ts";
  const filter = (path: string) => !/\.generated\.|public.app\.css/.test(path);
  for (const name of files.split(" ")) cpSync(name, join(root, name), { recursive: true, filter });
  symlinkSync(realpathSync("node_modules"), join(root, "node_modules"));
  return root;
}

/** Runs what `npm run <script>` would. With no PATH, it can't reinstall the node_modules that it borrows. */
async function launch(root: string, script: string) {
  const { port, url, stop } = await listen({ fetch: () => new Response() });
  await stop();
  const [, ...args] = JSON.parse(readFileSync("package.json", "utf8")).scripts[script].split(" ");
  const child = spawn(process.execPath, args, { cwd: root, env: { PATH: "", PORT: String(port) } });
  const exited = once(child, "exit");
  onTestFinished(async () => {
    child.kill();
    await exited;
  }, SLOW.timeout);
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (output += chunk));
  await expect.poll(() => output, SLOW).toMatch(/The demo is at .*\n|Error/);
  expect(output).toBe(`The demo is at ${url}\n`);
  return { url, child, exited, output: () => output };
}

test("npm start builds, migrates, seeds and serves, shows another process's write, and stops", async () => {
  const root = freshCopy();
  const { url, child, exited } = await launch(root, "start");
  const page = await open(url, { plain: true });
  const panes = page.mainFrame().childFrames();
  await panes[0].getByText("2 online").waitFor();
  await panes[1].getByLabel("New task").fill("A draft");

  const database = new Database(join(root, "demo.db"));
  onTestFinished(() => database.close());
  database.exec("insert into tasks (project_id, title) values (1, 'From outside')");
  for (const pane of panes) await pane.getByText("From outside").waitFor();
  expect(await panes[1].getByLabel("New task").inputValue()).toBe("A draft");

  child.kill("SIGINT");
  expect(await exited).toEqual([0, null]);
  expect(database.prepare("select * from visits").all()).toEqual([]);
  await panes[0].getByText("You are offline").waitFor();
}, 180_000);

test("npm run dev outlives a syntax error, and reloads a page with the saved component and its classes", async () => {
  const root = freshCopy();
  const { url, output } = await launch(root, "dev");
  const page = await open(`${url}/projects/1?as=1`);
  await page.getByLabel("New task").fill("A draft");

  const file = join(root, "demo/components/chat.tsx");
  const source = readFileSync(file, "utf8");
  // By renaming, as many editors do.
  const save = (text: string) => {
    writeFileSync(`${file}~`, text);
    renameSync(`${file}~`, file);
  };
  save(`${source} <`);
  await expect.poll(output, SLOW).toMatch(/chat\.tsx/);
  save(source.replace('title="Chat"', 'title="Talk" id="talk"').replace("px-4 py-2.5", "px-19"));
  await page.getByRole("heading", { name: "Talk" }).waitFor(SLOW);
  await expect
    .poll(() => page.locator("#talk").evaluate((header) => getComputedStyle(header).paddingLeft))
    .toBe("76px");
  await expect.poll(() => page.getByLabel("New task").inputValue()).toBe("A draft");
}, 300_000);

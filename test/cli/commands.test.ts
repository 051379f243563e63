import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { manifest } from "../../src/cli/new/manifest.ts";
import { run } from "../../src/cli/run.ts";
import { scratchFolder } from "../package/tarball.ts";

function project(files = {}) {
  const folder = scratchFolder();
  for (const [name, text] of Object.entries({ "package.json": "{}", ...files })) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return {
    folder,
    cli: (line, ...more) => run([...line.split(" ").filter(Boolean), ...more], folder),
    read: (name) => readFileSync(join(folder, name), "utf8"),
    list: (name = "") => readdirSync(join(folder, name), { recursive: true }).sort(),
  };
}

const SCHEMA = {
  "src/db/schema.ts": `export const tasks = sqliteTable("tasks", { id: integer(), title: text() });
// export const gone = sqliteTable("gone", { id: integer() });`,
  "src/db/index.ts": "export const db = drizzle();",
};

test.each([
  ["", "generate component <Name>"],
  ["--help", "new <folder>"],
  ["generate -h", "generate form"],
  ["new app --help", "--package"],
  ["help generate component", "--client-state"],
  ["g form --help", "createForm"],
  ["--version", JSON.parse(readFileSync("package.json", "utf8")).version],
])("%j explains itself and writes nothing", (line, text) => {
  const { cli, list } = project();
  expect(cli(line)).toEqual({ status: 0, output: expect.stringContaining(text) });
  expect(list()).toEqual(["package.json"]);
});

test.each([
  ["serve", '"serve" is not a command'],
  ["generate", "Say what to generate"],
  ["generate model", 'no generator "model"'],
  ["new", "Name the app's folder"],
  ["new my app", "Name one folder"],
  ["new package.json", "package.json is not a folder"],
  ["new package.json/app", "package.json is not a folder"],
  ["new src", '"src" is not empty'],
  ["g form Signup", "takes no name"],
  ["g component", "Name the component"],
  ["g component A --colour", "Unknown option '--colour'. See hono-live generate component --help."],
  ["g component A --table", "argument missing"],
  ["g component task-row", "such as TaskRow"],
  ["g component button", "such as Button"],
  ["g component 1st", "Use an identifier"],
  ["g component ../Up", "Use an identifier"],
  ["g component A;b()", "Use an identifier"],
  ["g component Map", "JavaScript, JSX or the generated code uses it"],
  ["g component A due-date", '"due-date" can\'t name a prop'],
  ["g component A class", '"class" can\'t name a prop'],
  ["g component A key", '"key" can\'t name a prop'],
  ["g component A __proto__", '"__proto__" can\'t name a prop'],
  ["g component A a:integer", "Use string, number, boolean"],
  ["g component A a:x,x", "different choices"],
  ["g component A a:x,", "different choices"],
  ["g component A --state a:jsx", "can't be used there"],
  ["g component A a:number=1,5", "must be a number"],
  ["g component A a:number=", "must be a number"],
  ["g component A a:boolean=yes", "must be true or false"],
  ["g component A a:x,y=z", "must be one of x, y"],
  ["g component A a:date=today", "must be left out"],
  ["g component A task --table tasks", '"task" is given twice'],
  ["g component A --action go --action go", '"go" is given twice'],
  ["g component A --action constructor", "can't name an action"],
  ["g component A --table gone", 'exports no "gone". Use one of tasks'],
  ["g component A --table tasks --schema no.ts", "Looked in no.ts"],
  ["g component A --table tasks --db src/db/schema.ts", "--db <file>"],
  ["g component A --dir package.json", "package.json is not a folder"],
])("%j is refused with its cause, and writes nothing", (line, text) => {
  const { cli, list } = project(SCHEMA);
  const before = list();
  expect(cli(line)).toEqual({ status: 1, output: expect.stringContaining(text) });
  expect(list()).toEqual(before);
});

test("a broken package.json is named", () => {
  expect(project({ "package.json": "{" }).cli("g form").output).toContain("package.json is not valid JSON");
});

test.each([
  ["g component HTMLCard", "html-card.test.tsx", 3],
  ["g form", "form.css", 4],
])("%j writes nothing while one file exists, until --force", (line, name, count) => {
  const file = `src/components/${name}`;
  const { cli, read, list } = project({ [file]: "mine" });
  expect(cli(line)).toEqual({ status: 1, output: expect.stringMatching(`${file}\nPass --force`) });
  expect(cli(`${line} --force --dry-run`).output).toContain(`would replace ${file}`);
  expect([list("src/components"), read(file)]).toEqual([[name], "mine"]);

  expect(cli(`${line} --force`).output).toContain(`replace ${file}`);
  expect(read(file)).not.toBe("mine");
  expect(list("src/components")).toHaveLength(count);
});

test("--force replaces a link, and leaves what it led to", () => {
  const { cli, read, folder } = project({ "notes.txt": "mine" });
  symlinkSync(join(folder, "notes.txt"), join(folder, "card.tsx"));
  cli("g component Card --dir . --force");
  expect([read("notes.txt"), read("card.tsx")]).toEqual(["mine", expect.stringContaining("function Card")]);
});

test("from a subfolder, files go to the app's components, and a live one is told how to register", () => {
  const { folder, list } = project({ "src/live.ts": "createLive({})", "docs/a.md": "" });
  const { output } = run("g component Feed --live --no-test --no-preview".split(" "), join(folder, "docs"));
  expect(list("src/components")).toEqual(["feed.tsx"]);
  expect(output).toContain('Register it in ../src/live.ts:\n  import { Feed } from "./components/feed.js";');
});

test("an app of another shape gets Preact's JSX, .js imports, its own schema, and what its test needs", () => {
  const { cli, read } = project({
    "package.json": '{ "devDependencies": { "vitest": "4" } }',
    "tsconfig.json": '{\n// "jsxImportSource": "preact",\n"jsxImportSource": "hono/jsx" }',
    "drizzle.config.ts": "export default { schema: './data/tables.ts' }",
    "data/tables.ts": `export const categoriesTable = pgTable("categories", {\r\n  name: text(),\r\n});
export const user = pgTable("user", { ...shared, passwordHash: text() });`,
    "data/client.ts": "const pool = 1;\nexport { pool as db };",
  });
  const { output } = cli("g component Chip --table categoriesTable --table user");
  expect(output).toContain("npm install --save-dev happy-dom @testing-library/dom");
  const source = read("src/components/chip.tsx");
  expect(source).toMatch(/^\/\*\* @jsxImportSource preact/);
  expect(source).toContain('import { categoriesTable, user as userTable } from "../../data/tables.js";');
  expect(source).toContain("category.name");
  expect(source).not.toContain("passwordHash");
  expect(read("src/components/chip.preview.tsx")).toContain('import { db } from "../../data/client.js";');
});

test.each([
  ["Bob's $HOME `app`", "bob-s-home-app"],
  ["Café", "cafe"],
  ["日本語", "app"],
  ["hono-live", "hono-live-app"],
])("the folder %j makes the package %s, and a cd that can be pasted", (given, name) => {
  const { cli, read, folder } = project();
  const { output } = cli("new --package ^1.2.3", given);
  expect(JSON.parse(read(`${given}/package.json`))).toMatchObject({
    name,
    dependencies: { "hono-live": "^1.2.3" },
  });
  expect(existsSync(join(folder, given, "vendor"))).toBe(false);
  const listed = execFileSync("sh", ["-c", `${/cd .*/.exec(output)[0]} && ls`], {
    cwd: folder,
    encoding: "utf8",
  });
  expect(listed).toContain("drizzle.config.ts");
});

test("new fills a fresh repository, but keeps its dot files unless forced", () => {
  const { cli, read } = project({ "a/.git/HEAD": "", "b/.gitignore": "mine", "c/notes.txt": "mine" });
  expect(cli("new a --package 1").status).toBe(0);
  expect(cli("new b --package 1").output).toContain("b/.gitignore\nPass --force");
  expect(cli("new c --package 1 --force").status).toBe(0);
  expect([read("b/.gitignore"), read("c/notes.txt")]).toEqual(["mine", "mine"]);
});

test.each([
  ["20.19.0", "^12", "^4"],
  ["22.11.0", "^12", "^4"],
  ["22.12.0", "^13", "^5"],
  ["24.0.0", "^13", "^5"],
])("on Node %s an app gets better-sqlite3 %s and Hono %s", (node, driver, hono) => {
  const { dependencies } = JSON.parse(manifest("app", "1", node));
  expect([dependencies["better-sqlite3"].slice(0, 3), dependencies.hono.slice(0, 2)]).toEqual([driver, hono]);
});

import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { assetText, css, script } from "./assets.ts";
import { replaceImports } from "./imports.ts";

function folderOf(files: Record<string, string>) {
  const folder = mkdtempSync(join(tmpdir(), "hono-live-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return (name: string) => pathToFileURL(join(folder, name));
}

test("a missing file fails where it is named, by name", () => {
  const file = folderOf({ "menu.js": 'import "./gone.js";' });
  expect(() => css(file("my card.css"))).toThrow(/css\(\) could not read .*\/my card\.css\. Check/);
  expect(() => script(file("other.js"))).toThrow(/script\(\) could not read .*\/other\.js\. Check/);
  expect(() => script(file("menu.js"))).toThrow(/could not read .*\/gone\.js/);
});

test("what no browser could run fails there too", () => {
  const file = folderOf({ "a.js": 'import "./b.js";', "b.js": 'import "./a.js";', "c.ts": "" });
  expect(() => script(file("a.js"))).toThrow(/a\.js imports .*b\.js imports .*a\.js\. Move/);
  expect(() => script(file("c.ts"))).toThrow(/c\.ts to browsers as it is/);
  expect(() => script("./a.js")).toThrow(/new URL/);
  expect(() => css("p { top: 0 }")).toThrow(/template literal/);
  expect(() => css(file("c.ts")) && css`p { top: 0`).toThrow(/line 1 that is never closed/);
});

test("a name follows the content, that of imported files too, and not the folder", () => {
  const nameWith = (text: string) =>
    script(folderOf({ "a.js": 'export { default } from "./b.js";', "b.js": text })("a.js")).name;
  expect(nameWith("1")).toBe(nameWith("1"));
  expect(nameWith("1")).not.toBe(nameWith("2"));
  expect(assetText(/"\.\/(.*)"/.exec(assetText(nameWith("2")))[1])).toBe("2");
  expect(css(folderOf({ "a.css": "\uFEFFp { top: 0 }" })("a.css"))).toEqual(css`p { top: ${0} }`);
});

test.each([
  'import a from "./a.js";',
  "import {\n  a, // it's a\n} from '../a.js'",
  'import"./a.js"',
  'export*from"./a.js"',
  'await import(\n"./a.js");',
  'const ticks = /[`"/]/; const half = 1 / 2; import("./a.js"); `/`',
])("the import in %j is found", (source) => {
  expect(replaceImports(source, () => "FOUND")).toBe(source.replace(/["']\.+\/a\.js["']/, '"FOUND"'));
});

test.each([
  'import a from "a"; import b from "/b.js";',
  '// import a from "./a.js";',
  '/** @type {import("./a.js").A} */',
  "const text = 'import a from \"./a.js\"';",
  'const text = `\nimport a from "./a.js"`;',
  'import("./pages/" + name); Array.from("./a.js"); loader.import("./a.js");',
])("%j is left as it is", (source) => {
  expect(replaceImports(source, () => "FOUND")).toBe(source);
});

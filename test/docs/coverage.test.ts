import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { expect, test } from "vitest";
import tsconfig from "../../tsconfig.json" with { type: "json" };

const read = (file: string) => readFileSync(new URL(`../../${file}`, import.meta.url), "utf8");
const found = (text: string, pattern: RegExp) => [...text.matchAll(pattern)].map((match) => match[1]);

test("the errors page has every code, and no others", () => {
  const sources = readdirSync(new URL("../../src", import.meta.url), { recursive: true, encoding: "utf8" })
    .filter((file) => /(?<!\.test|\.fixture)\.tsx?$/.test(file))
    .map((file) => read(`src/${file}`));
  const firstCells = found(read("docs/errors.md"), /^\| (`[^|]+)\|/gm).join();
  expect(new Set(found(firstCells, /`([\w-]+)`/g))).toEqual(
    new Set(found(sources.join(), /new LiveError\(\s*"([\w-]+)"/g)),
  );
});

const DECLARATION = "export (?:async )?(?:function|const|class|interface|type)";

/** Each name that a module exports, with the source of the file that declares it. */
function exportsOf(file: string): [name: string, source: string][] {
  const source = read(file);
  const passedOn = [...source.matchAll(/^export (?:type )?\{([^}]+)\} from "(.+)"/gm)].flatMap(
    ([, list, from]) =>
      found(list, /(\w+)\s*(?:,|$)/g).map((name) => [name, read(posix.join(file, "..", from))]),
  );
  return [
    ...passedOn,
    ...found(source, new RegExp(`^${DECLARATION} (\\w+)`, "gm")).map((name) => [name, source]),
  ];
}

test.each(Object.entries(tsconfig.compilerOptions.paths))(
  "every export of %s has a doc comment",
  (_, [file]) => {
    const bare = exportsOf(file).filter(
      ([name, source]) => !new RegExp(`\\*/\n(?://.*\n)?${DECLARATION} ${name}\\b`).test(source),
    );
    expect(bare.map(([name]) => name)).toEqual([]);
  },
);

test.each(Object.entries(tsconfig.compilerOptions.paths))(
  "the reference has every export of %s",
  (entry, [file]) => {
    const section = read("docs/reference.md")
      .split(/^## /m)
      .find((text) => text.startsWith(`\`${entry}\``));
    const names = exportsOf(file).map(([name]) => name);
    const code = found(section, /`([^`]+)`/g).join(" ");
    expect(names).not.toEqual([]);
    expect(names.filter((name) => !new RegExp(`\\b${name}\\b`).test(code))).toEqual([]);
  },
);

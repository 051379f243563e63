import { readdirSync, readFileSync } from "node:fs";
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

test.each(Object.entries(tsconfig.compilerOptions.paths))(
  "the reference has every export of %s",
  (entry, [file]) => {
    const section = read("docs/reference.md")
      .split(/^## /m)
      .find((text) => text.startsWith(`\`${entry}\``));
    const source = read(file);
    const listed = found(source, /^export (?:type )?\{([^}]+)\}/gm).flatMap((list) =>
      found(list, /(\w+)\s*(?:,|$)/g),
    );
    const names = [
      ...listed,
      ...found(source, /^export (?:async )?(?:function|const|interface|type) (\w+)/gm),
    ];
    const code = found(section, /`([^`]+)`/g).join(" ");
    expect(names).not.toEqual([]);
    expect(names.filter((name) => !new RegExp(`\\b${name}\\b`).test(code))).toEqual([]);
  },
);

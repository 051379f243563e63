import Database from "better-sqlite3";
import { expect, test } from "vitest";
import { compare } from "./compare.ts";

const VALUES = [
  ...[
    0,
    -0,
    1,
    1.5,
    0.1 + 0.2,
    0.3,
    1 / 3,
    1e15,
    1e21,
    2 ** 53,
    Infinity,
    1n,
    2n ** 53n + 1n,
    2n ** 63n - 1n,
  ],
  ...[
    "1",
    "01",
    " 1 ",
    "1.0",
    "1e0",
    "+1",
    "-0",
    ".3",
    "0.3",
    "1e21",
    "1e999",
    "Inf",
    "9007199254740993",
    "1\0",
  ],
  ...[
    "",
    " ",
    "a",
    "A",
    "a  ",
    "a\0b",
    "a\0c",
    "É",
    "é",
    "\ud800",
    "a\udc00b",
    "\ufffd",
    "x".repeat(99),
    "X".repeat(99),
  ],
  ...[Buffer.from("a"), Buffer.alloc(0), Buffer.alloc(99)],
];

test.each(["integer", "real", "numeric", "blob", "text", "text collate nocase", "text collate rtrim"])(
  "values that SQLite calls equal in a column of %s compare equal",
  (type) => {
    const client = new Database(":memory:");
    client.exec(`create table t (a ${type})`);
    for (const value of VALUES) client.prepare("insert into t values (?)").run(value);
    const pairs = VALUES.flatMap((value) =>
      client
        .prepare("select a from t where a = ?")
        .pluck()
        .all(value)
        .map((stored) => [value, stored]),
    );
    expect(pairs.length).toBeGreaterThanOrEqual(VALUES.length);
    expect(pairs.filter(([value, stored]) => compare(value) !== compare(stored))).toEqual([]);
  },
);

test("ordinary different values compare different", () => {
  const values = [1, 2, 1.5, "a", "b", "a".repeat(99), "b".repeat(99), Buffer.from("z")];
  expect(new Set(values.map(compare)).size).toBe(values.length);
});

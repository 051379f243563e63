import fc from "fast-check";
import { describe, expect, test } from "vitest";
import type { Catalog, Relation } from "../catalog.ts";
import { createAnalyser } from "../dependencies.ts";
import { syntax as postgres } from "../postgres/catalog.ts";
import { describeAll } from "../source.fixture.ts";
import { syntax as sqlite } from "../sqlite/catalog.ts";
import { compare } from "../sqlite/compare.ts";
import type { Syntax } from "./tokens.ts";

function analyser(syntax: Syntax) {
  const columns = new Map(
    ["id", "x", "end", "offset", "user"].map((name, rank) => [name, { compare, rank }]),
  );
  const relations = new Map<string, Relation>([
    ["a", { type: "table", topic: "a", columns }],
    ["b", { type: "table", topic: "b", columns }],
    ["loop", { type: "view", query: "select * from loop, b" }],
  ]);
  const current: Catalog = { syntax, find: (path) => relations.get(path.at(-1) as string) };
  const analyse = createAnalyser({ current });
  return (sql: string) => describeAll(analyse(sql, [7, 8])).join("; ");
}

describe.each([sqlite, postgres])("$name", (syntax) => {
  const analyse = analyser(syntax);

  test.each([
    ["select 'from b', 1 as b from a /* join b */ where id = 1 -- or x = 2", "a id=1"],
    ["select * from a where not id = 1", "a"],
    ["select * from a where id = 1 + x", "a"],
    ["select * from a where id = 1 is null", "a"],
    ["select * from a where x between 1 and id = 2", "a"],
    ["select * from a where x between 1 and 2 and id = 2", "a id=2"],
    ["select * from a where case when x and id = 1 and x then 0 else 1 end", "a"],
    ["select * from a where id = 1 or x = 1", "a"],
    ["select * from a where user = 'me'", "a"],
    ["select x is distinct from 1 from a where id = 1", "a id=1"],
    ["select count(*) filter (where id = 1) from a group by x having x = 2", "a"],
    ["select * from a left join b on a.id = 1 and b.x = 2", "a; b x=2"],
    ["select * from a left join b on b.x = a.x and b.x = 2", "a; b x=2"],
    ["select * from a join b on b.x = a.x and b.x = 2", "a x=2; b x=2"],
    ["select * from a full join b on a.id = 1 and b.id = 1", "a; b"],
    ["select * from (a join b on a.id = 1) where a.x = 1", "a; b"],
    ["select * from (select * from a limit 1) s where s.id = 1", "a"],
    ["select (select 1 from b a where a.x = a.id) from a where a.id = 1", "a id=1; b"],
    ["select * from a where id = 1 limit (select count(*) from b where b.x = a.id)", "a id=1; b"],
    ["with a as (select * from b) select * from a where id = 1", "b"],
    ["with a as (select * from a where x = 1) select * from a where id = 1", "a x=1"],
    ["select * from json_each((select x from a))", "a"],
    ["values ((select 1 from a where id = 1))", "a id=1"],
    ["select * from a where id = 1; select * from b", "a id=1; b"],
    ["select * from loop", "b"],
    ["select * from newer", "newer"],
    ["select ((( from a where id = 1", "a"],
  ])("%s", (sql, expected) => expect(analyse(sql)).toBe(expected));

  test("arbitrary text gives dependencies, never a crash", () => {
    const words =
      `select from where a b loop a.id b.x id = in ( ) ( ) , . ; ? $1 1 'x' ' " \` [ ] and or not join left on
      using as with recursive union case end between lateral table * -- /* */ $$ e' \\ \n \0 \ud800`.split(
        " ",
      );
    const text = fc.array(fc.constantFrom(...words), { size: "large" }).map((parts) => parts.join(" "));
    const arbitrary = fc.oneof(
      text,
      text.map((tail) => `select * from a ${tail}`),
      fc.string({ unit: "binary" }),
    );
    fc.assert(
      fc.property(arbitrary, (sql) => void expect(analyse(sql)).toBeTypeOf("string")),
      { seed: 11, numRuns: 2000 },
    );
  });

  test("huge and deeply nested text is read in full", () => {
    const many = 30_000;
    for (const sql of [
      `select ${"(".repeat(many)}select 1 from a${")".repeat(many)}`,
      `select * from a where ${"x = id and ".repeat(many)} 1`,
      `select * from a where ${"x = 1 or ".repeat(many)} 1`,
      `select * from ${"a, ".repeat(many)} a`,
      `select ${"x.".repeat(many)}x, '${"''".repeat(many)}' from a ${"/*".repeat(many)}`,
      `${"select * from a union ".repeat(many / 10)} select 1`,
    ]) {
      expect(analyse(sql)).toBe("a");
    }
  });
});

test.each([
  ["select * from [A] where `id` = ? and x = ?", "a id=7 x=8"],
  ["select * from a where x = ?2 and id = ?", "a"],
  ["select * from 'a'", "a"],
  ["select * from a where id in b", "a; b"],
  ["select * from a where id = 1 and offset = 2 or x", "a"],
  ["select * from a where case when end and id = 1 and x then 0 else 1 end", "a"],
  ["select * from a indexed by i where id = 1", "a"],
])("sqlite: %s", (sql, expected) => expect(analyser(sqlite)(sql)).toBe(expected));

test.each([
  ["select * from a where x = $2 and id = $1 for update", "a id=7 x=8"],
  ["select $q$ ' $q$, e'\\'', /* /* */ ' */ 1 from a where id = 1", "a id=1"],
  ["select * from a t (x, id) where id = 1", "a"],
  ["select array[(select 1 from b)] from only a", "a; b"],
  ["select * from a where id in (table b)", "a; b"],
  ["select * from a, lateral (select * from b where b.x = a.id) s where a.id = 1", "a id=1; b x=1"],
  ["select (select 1 from b where b.x = s.a.id) from s.a where s.a.id = 1", "a id=1; b x=1"],
  ["select * from s.a where exists (select from t.a where s.a.id = 1)", "a"],
])("postgres: %s", (sql, expected) => expect(analyser(postgres)(sql)).toBe(expected));

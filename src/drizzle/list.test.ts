import fc from "fast-check";
import { expect, test } from "vitest";
import type { ListQuery } from "../changes/source.ts";
import { describeAll, track } from "./source.fixture.ts";
import { openApp, tasks } from "./sqlite/app.fixture.ts";

const RANKS =
  "insert into tasks (id, project_id, rank, done) values (4, 1, 5, 1), (5, 1, 5, 0), (6, 1, 9, 0), (7, 2, 1, 0)";

test.each<[ListQuery, string]>([
  [{}, "1234567"],
  [{ where: { projectId: 1, done: false } }, "1256"],
  [{ where: { rank: { gt: 1, lte: 5 } } }, "45"],
  [{ where: { rank: { gte: 5, lt: 9, ne: 7 } } }, "45"],
  [{ where: { rank: null } }, "123"],
  [{ where: { rank: { ne: null } } }, "4567"],
  [{ where: { rank: { isNull: false }, id: { in: [1, 4, 7] } } }, "47"],
  [{ where: { id: { in: [] } } }, ""],
  [{ orderBy: { rank: "desc" }, limit: 3 }, "654"],
  [{ orderBy: { projectId: "desc", rank: "asc", title: undefined } }, "3712456"],
  [{ limit: 0 }, ""],
])("lists %j", async (query, expected) => {
  const { source, client } = openApp();
  client.exec(RANKS);
  const list = source.table(tasks, "Test").list(query);
  const { result, dependencies } = await track(() => Promise.all([list.keys(), list.rows()]));
  expect(result[0].join("")).toBe(expected);
  expect(result[1].map(({ id }) => id).join("")).toBe(expected);
  expect(dependencies).toEqual([]);
});

test("the dependency has the equalities on watched columns", () => {
  const where = { rank: { in: [1, 2] }, title: "a", projectId: { eq: 1 }, id: { gt: 0 } };
  const { dependency } = openApp().source.table(tasks, "Test").list({ where });
  expect(describeAll([dependency])).toEqual(["tasks project_id=1 rank=1,2"]);
});

test.each<[unknown, string]>([
  [{ where: { projectId: undefined } }, 'undefined for "projectId"'],
  [{ where: { rank: { gt: undefined } } }, 'undefined for "rank"'],
  [{ where: { rank: { in: [1, undefined] } } }, 'undefined for "rank"'],
  [{ where: { rank: {} } }, "Give an operator"],
  [{ where: { rank: { like: 1 } } }, "no operator"],
  [{ where: { rank: { constructor: 1 } } }, "no operator"],
  [{ where: { rank: { in: 1 } } }, "Pass an array"],
  [{ where: { rank: [1, 2] } }, "doesn't fit"],
  [{ where: { rank: tasks.id } }, "doesn't fit"],
  [{ where: { rank: { isNull: "yes" } } }, "true or false"],
  [{ where: { toString: 1 } }, "no field. Use one of id, projectId"],
  [{ orderBy: { nope: "asc" } }, "no field"],
  [{ orderBy: { id: "up" } }, 'Use "asc" or "desc"'],
  [{ limit: -1 }, "whole number"],
  [{ limit: 1.5 }, "whole number"],
])("refuses a bad query (%#)", (query, message) => {
  const table = openApp().source.table(tasks, "Test");
  expect(() => table.list(query as ListQuery)).toThrow(message);
});

test("any text in a filter stays text", async () => {
  const { db, source } = openApp();
  const table = source.table(tasks, "Test");
  await fc.assert(
    fc.asyncProperty(
      fc.string({ unit: fc.constantFrom(..."'\"?$1;-\\\0\n)"), minLength: 1 }),
      async (title) => {
        const { id } = db.insert(tasks).values({ projectId: 1, title }).returning().get();
        expect(await table.list({ where: { title }, orderBy: { id: "desc" }, limit: 1 }).keys()).toEqual([
          String(id),
        ]);
      },
    ),
    { seed: 7 },
  );
});

import fc from "fast-check";
import { action, LiveList } from "hono-live";
import { expect, test } from "vitest";
import { z } from "zod";
import { tasks } from "../../support/database.ts";
import { idle, open, setHidden } from "../harness.ts";
import { listParts } from "./list.fixture.tsx";

/** Each list beside the SQL that says what it should show. */
const LISTS = {
  all: [{}, "order by id"],
  newest: [{ where: { projectId: 1 }, orderBy: { id: "desc" } }, "where project_id = 1 order by id desc"],
  ranked: [{ orderBy: { rank: "asc" } }, "order by rank, id"],
  top: [
    { where: { rank: { gt: 0 }, projectId: { in: [1, 2] } }, orderBy: { rank: "desc", title: "asc" } },
    "where rank > 0 order by rank desc, title, id",
  ],
  unranked: [
    { where: { rank: null }, orderBy: { title: "desc" } },
    "where rank is null order by title desc, id desc",
  ],
};

// Few ids, ranks and titles, so that ties, reused keys and undone writes are common.
const id = fc.integer({ min: 1, max: 14 });
const rank = fc.constantFrom("null", 0, 1, 2, 3);
const title = fc.constantFrom("'a'", "'b'", "'c'");
const project = fc.constantFrom(1, 2);
const statement = (parts, ...values) =>
  fc.tuple(...values).map((drawn) => ({ sql: String.raw({ raw: parts }, ...drawn) }));

const step = fc.oneof(
  { weight: 5, arbitrary: statement`replace into tasks values (${id}, ${project}, ${title}, 0, ${rank})` },
  statement`delete from tasks where id = ${id}`,
  statement`delete from tasks where id > ${id}`,
  statement`update tasks set rank = ${rank} where id = ${id}`,
  statement`update tasks set title = ${title}, project_id = ${project} where id = ${id}`,
  statement`update or ignore tasks set id = ${id} where id = ${id}`,
  statement`update tasks set done = not done where id % 3 = ${id} % 3`,
  statement`update tasks set rank = (rank + id) % 4 where id < ${id}`,
  statement`begin; delete from tasks where id < ${id}; rollback`,
  // More rows than the source reports one by one.
  statement`with recursive n(i) as (select 100 union all select i + 1 from n where i < 1200)
    insert into tasks (id, title) select i, 'bulk' from n;
    update tasks set rank = ${rank} where id % 2; delete from tasks where id >= 100`,
  fc.record({ limit: fc.integer({ min: 0, max: 9 }) }),
  fc.record({ hidden: fc.boolean() }),
  // Lets the next write land while the page is fetching for the last.
  { weight: 4, arbitrary: fc.constant({ untilFetch: true }) },
);

const SEED = Number(process.env.SEED ?? 7);

test(`every list equals a fresh query after any mix of writes (SEED=${SEED})`, {
  timeout: 120_000,
}, async () => {
  const { client, sql, serve } = listParts([]);
  const Line = ({ task }) => <li>{`${task.id} ${task.title} ${task.rank}`}</li>;
  Line.subscribesTo = { task: tasks };
  Line.authorize = ({ task }) => !task.done;
  function Lists({ limit }) {
    return (
      <div>
        <input name="limit" aria-label="Limit" onChange={Lists.actions.resize} />
        {Object.entries(LISTS).map(([name, [query]]) => (
          <LiveList
            of={Line}
            as="ul"
            {...query}
            limit={name === "all" ? undefined : limit}
            empty={<li>none</li>}
          />
        ))}
      </div>
    );
  }
  Lists.state = { limit: 4 };
  Lists.actions = {
    resize: action(Lists, z.object({ limit: z.number() }), ({ params, set }) => set(params)),
  };
  let fetched = () => {};
  const { url, errors, live } = await serve(() => <Lists />, {
    components: { Line, Lists },
    setup: (app) =>
      app.use("/_live/fragments", (_c, next) => {
        fetched();
        return next();
      }),
  });
  const page = await open(url);
  let limit = 4;
  const expected = () =>
    Object.entries(LISTS).map(([name, [, clauses]]) => {
      const rows = client
        .prepare(`select * from tasks ${clauses} limit ${name === "all" ? -1 : limit}`)
        .all();
      const texts = rows.filter((row) => !row.done).map((row) => `${row.id} ${row.title} ${row.rank}`);
      return { texts: rows.length ? texts : ["none"], instances: rows.length + 1 };
    });
  const shown = () =>
    page.$$eval("ul", (lists) => lists.map((list) => [...list.children].map((li) => li.textContent)));

  for (const steps of fc.sample(fc.array(step, { minLength: 3, maxLength: 9 }), {
    seed: SEED,
    numRuns: 25,
  })) {
    for (const next of steps) {
      if (next.sql) sql(next.sql);
      else if ("hidden" in next) await setHidden(page, next.hidden);
      else if ("limit" in next) {
        limit = next.limit;
        await page.$eval(
          "input",
          (input, value) => {
            input.value = value;
            input.dispatchEvent(new Event("change", { bubbles: true }));
          },
          String(limit),
        );
      } else {
        // The writes so far may have changed nothing that is shown, and then no fetch comes.
        await new Promise((resolve) => {
          fetched = resolve;
          setTimeout(resolve, 120);
        });
      }
    }
    await setHidden(page, false);
    const message = JSON.stringify(steps);
    await expect.poll(shown, { message }).toEqual(expected().map((list) => list.texts));
    const instances = expected().reduce((sum, list) => sum + list.instances, 1);
    await expect.poll(() => live.stats().subscriptions, { message }).toBe(instances);
    await idle(page);
  }
  expect(errors).toEqual([]);
});

import { eq } from "drizzle-orm";
import fc from "fast-check";
import { expect, test } from "vitest";
import { tasks } from "../support/database.ts";
import { createBoard, RENAME } from "./board.fixture.tsx";

test("only a listed action that a render offered to this viewer runs", async () => {
  const { as, ran } = createBoard();
  const [, row] = (await as("member").load()).instances;
  for (const name of ["remove", "drop", "constructor", "__proto__", "toString", ""]) {
    expect(await as("member").act(row, name)).toMatchObject({ status: 403, code: "not-offered" });
  }
  expect(ran).toEqual([]);
  await as("admin").act((await as("admin").load()).instances[1], "remove");
  expect(ran).toEqual(["remove"]);
});

test("authorize runs on a first render, a subscription, a re-render and an action, which it is told of", async () => {
  const { as, asked } = createBoard();
  const client = as("member");
  const [, row] = (await client.load()).instances;
  expect(asked.splice(0)).toEqual([undefined]);
  await client.listen([row]);
  expect(asked.splice(0)).toEqual([undefined]);
  await client.render(row);
  expect(asked.splice(0)).toEqual([undefined]);
  await client.act(row, "rename", RENAME);
  expect(asked).toEqual(["rename", undefined]);
});

test("a viewer who may read but not write is refused, and keeps the component", async () => {
  const { as, ran } = createBoard();
  const [, row] = (await as("reader").load()).instances;
  const reply = await as("reader").act(row, "rename", RENAME);
  expect(reply).toMatchObject({ status: 403, errors: [{ message: "You are not allowed to do that." }] });
  expect([reply.html.includes("First"), ran]).toEqual([true, []]);
});

test("a viewer who is refused gets a comment, and nothing of what is inside", async () => {
  const page = await createBoard().as("stranger").load();
  expect([page.main, page.instances.length]).toEqual(["<!---->", 1]);
});

test("params that fail the schema get a 422 and run nothing", async () => {
  const { as, ran } = createBoard();
  const [, row] = (await as("member").load()).instances;
  for (const given of [{}, { title: null }, { title: { $gt: "" } }]) {
    const reply = await as("member").act(row, "rename", { with: given });
    expect(reply).toMatchObject({ status: 422, errors: [{ field: "title" }] });
  }
  expect(ran).toEqual([]);
});

test("input stays plain data: it never reaches props, prototypes or the reviver of sealed values", async () => {
  const { as, db, ran } = createBoard();
  const client = as("member");
  const [, row] = (await client.load()).instances;
  const tagged = [["Date", "2020-01-01"], ["Handler", 1], { owner: "Row", action: "remove" }];
  const hostile = `{"task":{"id":3},"note":"x","__proto__":{"admin":true},"constructor":{"prototype":{"admin":true}}`;
  const given = JSON.parse(`${hostile},"title":"Changed","extra":${JSON.stringify(tagged)}}`);
  const instances = [{ id: row.id, token: 0, client: given, props: given, rows: ["3"] }];
  expect((await client.act(row, "rename", { with: given, instances })).status).toBe(200);
  expect(ran).toEqual([
    {
      props: { task: expect.objectContaining({ id: 1 }), note: "Title" },
      params: { title: "Changed", extra: tagged },
    },
  ]);
  expect([{}.admin, ran[0].params.admin]).toEqual([undefined, undefined]);
  expect(db.select().from(tasks).where(eq(tasks.id, 3)).get().title).toBe("Private");
});

test.each(["stream", "subscribe", "fragments", "action", "form"])(
  "whatever is posted to %s gets an answer or a named 4xx, never a crash",
  async (route) => {
    const { as, errors } = createBoard({ limits: { actionsPerSecond: 1e6, streamsPerViewer: 1e6 } });
    const client = as("member");
    const [list, row] = (await client.load()).instances;
    const id = fc.constantFrom(list.id, row.id, "AAAAAAAAAA");
    const index = fc.nat(2);
    const odd = (right) =>
      fc.oneof({ arbitrary: right, weight: 12 }, { arbitrary: fc.jsonValue(), weight: 1 });
    const some = (fields, requiredKeys = []) =>
      fc.record(Object.fromEntries(Object.entries(fields).map(([key, right]) => [key, odd(right)])), {
        requiredKeys,
      });
    const word = fc.oneof(
      fc.constantFrom("title", "extra.a", "__proto__", "a[9999999]"),
      fc.string({ unit: "binary" }),
    );
    const held = some({ state: fc.tuple(index, id), client: fc.object(), deltas: fc.array(word) });
    const nearlyRight = some(
      {
        tokens: fc.constant([list.token, row.token]),
        instances: fc.tuple(held, held).map(([a, b]) => [
          { id: list.id, token: 0, ...a },
          { id: row.id, token: 1, ...b },
        ]),
        render: fc.array(id, { minLength: 1, maxLength: 2 }),
        action: fc.constant("rename"),
        offer: fc.oneof(fc.constant([1, row.id]), fc.tuple(index, id)),
        via: fc.array(id),
        with: fc.object(),
        fields: fc.array(fc.tuple(word, fc.oneof(word, index))),
        whole: fc.boolean(),
        intent: fc.jsonValue(),
        search: word.map((text) => `?${text}`),
        cursor: fc.tuple(word, fc.nat()),
        stream: word,
      },
      ["tokens", "instances", "render", "action", "offer"],
    );
    const body = fc.oneof({ arbitrary: nearlyRight, weight: 6 }, fc.json(), fc.string({ unit: "binary" }));
    const property = fc.asyncProperty(body, async (sent) => {
      const response = await client.post(route, sent);
      expect(response.status).toBeLessThan(500);
      if (response.ok) await response.body.cancel();
      else expect(await response.text()).toMatch(/"code":"[a-z-]+"|"errors":|<p/);
    });
    await fc.assert(property, { seed: 2, numRuns: 300 });
    expect(errors).toEqual([]);
  },
);

test("deeply nested JSON is refused, never a crash", async () => {
  const { as, errors } = createBoard();
  const client = as("member");
  const [, row] = (await client.load()).instances;
  const deep = "[".repeat(200_000) + "]".repeat(200_000);
  const request = {
    ...client.holding([row]),
    render: [row.id],
    action: "rename",
    offer: [0, row.id],
    whole: true,
  };
  for (const extra of [
    { with: { title: "DEEP" } },
    { intent: "DEEP" },
    { with: { title: "a", extra: "DEEP" } },
  ]) {
    const response = await client.post(
      "action",
      JSON.stringify({ ...request, ...extra }).replace('"DEEP"', deep),
    );
    expect([response.status, await response.text()]).toEqual([400, expect.stringContaining("nested")]);
  }
  expect(errors).toEqual([]);
});

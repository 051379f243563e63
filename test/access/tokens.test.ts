import { eq } from "drizzle-orm";
import fc from "fast-check";
import { afterEach, expect, test, vi } from "vitest";
import { members, tasks } from "../support/database.ts";
import { createBoard, RENAME } from "./board.fixture.tsx";

afterEach(() => vi.useRealTimers());

/** How each route answers a token. */
async function answers(client, handle) {
  const replies = [
    await client.render(handle),
    await client.act(handle, "rename", RENAME),
    await client.listen([handle]),
  ];
  return replies.map(({ status, code }) => code ?? status);
}

const OUTDATED = ["outdated", "outdated", "outdated"];

test("a token works for its viewer alone", async () => {
  const { as, ran } = createBoard();
  const [, row] = (await as("member").load()).instances;
  for (const other of ["admin", "stranger", undefined])
    expect(await answers(as(other), row)).toEqual(OUTDATED);
  expect(ran).toEqual([]);
  expect(await answers(as("member"), row)).toEqual([200, 200, 200]);
  expect(ran).toHaveLength(1);
});

test("a token kept after its viewer left the project shows nothing and does nothing, in the rows too", async () => {
  const { as, db, ran, live } = createBoard();
  const client = as("member");
  const [list, row] = (await client.load()).instances;
  await db.delete(members).where(eq(members.userId, "member"));
  expect([(await client.render(list)).html, (await client.render(row)).html]).toEqual(["<!---->", "<!---->"]);
  expect(await client.act(row, "rename", RENAME)).toMatchObject({ status: 403, html: "<!---->" });
  const { messages } = await client.listen([list, row]);
  await expect.poll(() => messages).toContainEqual({ type: "rejected", ids: [list.id, row.id] });
  expect([ran, live.stats().subscriptions]).toEqual([[], 0]);
});

test("a token expires", async () => {
  const { as, ran } = createBoard({ limits: { tokenSeconds: 60 } });
  const [, row] = (await as("member").load()).instances;
  vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + 62_000 });
  expect([await answers(as("member"), row), ran]).toEqual([OUTDATED, []]);
});

test("a token of another app, secret or version is outdated", async () => {
  const [, row] = (await createBoard().as("member").load()).instances;
  for (const options of [{ secret: "x".repeat(32) }, { version: "2" }]) {
    expect(await answers(createBoard(options).as("member"), row)).toEqual(OUTDATED);
  }
});

test("a token can't stand for another instance, and its rows can't trade places", async () => {
  const { as, ran } = createBoard();
  const client = as("member");
  const [list, first, second] = (await client.load()).instances;
  const swapped = first.token.replace(first.id + second.id, second.id + first.id);
  expect(swapped).not.toBe(first.token);
  expect(await answers(client, { id: list.id, token: first.token })).toEqual(OUTDATED);
  expect(await answers(client, { id: first.id, token: swapped })).toEqual(OUTDATED);
  expect(ran).toEqual([]);
});

test("any change to a token makes it outdated", async () => {
  const { as, ran, errors } = createBoard();
  const client = as("member");
  const [, { id, token }] = (await client.load()).instances;
  const edit = fc.tuple(fc.nat(token.length), fc.nat(3), fc.string({ unit: "binary", maxLength: 3 }));
  const changed = edit.map(([at, cut, put]) => token.slice(0, at) + put + token.slice(at + cut));
  const property = fc.asyncProperty(
    fc.oneof(changed, changed, fc.string({ unit: "binary" })),
    async (other) => {
      fc.pre(other !== token);
      expect((await client.act({ id, token: other }, "rename", RENAME)).code).toBe("outdated");
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 400 });
  expect([ran, errors]).toEqual([[], []]);
});

test("a token for one purpose opens for no other", async () => {
  const { as, ran } = createBoard();
  const client = as("member");
  const [, row] = (await client.load()).instances;
  for (const sealed of [row.token, row.token.split(".")[1]]) {
    expect((await client.act(row, "rename", { sealed })).code).toBe("not-offered");
  }
  expect(ran).toEqual([]);
});

test("rows travel as keys, so a page's tokens don't grow with the rows' text", async () => {
  const { as, db } = createBoard();
  const size = async () => (await as("member").load()).instances[1].token.length;
  const before = await size();
  await db.update(tasks).set({ title: "long ".repeat(1000) });
  expect(await size()).toBeLessThan(before + 8);
});

import { Hono } from "hono";
import { action } from "hono-live";
import { afterEach, expect, test, vi } from "vitest";
import { z } from "zod";
import { createApp } from "../../test/support/app.tsx";
import { warnings } from "../../test/support/warnings.ts";
import { sender } from "../../test/support/wire.ts";

afterEach(() => vi.unstubAllEnvs());

/** Submits the fields to an action, and gives what was said about it. */
async function submit(run, fields: [string, string][]) {
  const Bid = () => <form onSubmit={Bid.actions.place} />;
  Bid.actions = { place: action(Bid, z.object({ amount: z.int() }), run) };
  const said = warnings();
  const client = sender(createApp({ components: { Bid }, page: () => <Bid /> }).app);
  const { instances } = await client.load();
  const { status } = await client.act(instances[0], "place", { fields, whole: true });
  return { status, said };
}

test("a misspelt control is named, in development alone", async () => {
  expect(await submit(() => {}, [["amt", "3"]])).toEqual({
    status: 422,
    said: [expect.stringMatching(/Bid\.actions\.place needs "amount".*got "amt"/)],
  });
  vi.stubEnv("NODE_ENV", "production");
  expect(await submit(() => {}, [["amt", "3"]])).toEqual({ status: 422, said: [] });
});

test("the user's own mistakes, spare fields and ordinary results give no warning", async () => {
  const spare = ["note", "x"];
  expect(await submit(() => {}, [["amount", "x"], spare])).toEqual({ status: 422, said: [] });
  expect(await submit(() => {}, [["_live.format", "locale=de-DE"]])).toEqual({ status: 422, said: [] });
  expect(await submit(() => [{ id: 1 }], [["amount", "3"], spare])).toEqual({ status: 200, said: [] });
});

test("a middleware that is not called, or is given the wrong thing, says how to mount it", async () => {
  const { live } = createApp({});
  const app = new Hono().use(live.middleware).onError((error, c) => c.text(error.message, 500));
  const how = "app.use(live.middleware({ app }))";
  expect((await sender(app).load()).html).toContain(how);
  expect(() => live.middleware(app)).toThrow(how);
  expect(() => live.middleware("/live")).toThrow(how);
  expect(() => live.middleware({ prefix: "/live" })).toThrow(/prefix \}\) is not an option.*path, app/);
});

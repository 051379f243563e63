import { ActionError, action } from "hono-live";
import { afterEach, expect, test, vi } from "vitest";
import { z } from "zod";
import { createApp } from "../../test/support/app.tsx";
import { sender } from "../../test/support/wire.ts";

afterEach(() => {
  vi.restoreAllMocks();
});

function warnings() {
  const said: string[] = [];
  vi.spyOn(console, "warn").mockImplementation((message) => said.push(message));
  return said;
}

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

test.each([
  [() => new ActionError("Too low"), /Bid\.actions\.place returned an ActionError.*Throw it/],
  [({ c }) => c.redirect("/won"), /Bid\.actions\.place returned a Response.*redirect\(\)/],
])("an action that returns its answer is told that it is ignored: %#", async (run, message) => {
  expect(await submit(run, [["amount", "3"]])).toEqual({
    status: 200,
    said: [expect.stringMatching(message)],
  });
});

test("an ordinary result gives no warning", async () => {
  expect(await submit(() => [{ id: 1 }], [["amount", "3"]])).toEqual({ status: 200, said: [] });
});

import { Hono } from "hono";
import { ActionError, action, createLive } from "hono-live";
import { afterEach, expect, test, vi } from "vitest";
import { z } from "zod";
import { createApp, SECRET } from "../../test/support/app.tsx";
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

test.each([
  [() => new ActionError("Too low"), /Bid\.actions\.place returned an ActionError.*Throw it/],
  [({ c }) => c.redirect("/won"), /Bid\.actions\.place returned a Response.*redirect\(\)/],
])("an action that returns its answer is told that it is ignored: %#", async (run, message) => {
  expect(await submit(run, [["amount", "3"]])).toEqual({
    status: 200,
    said: [expect.stringMatching(message)],
  });
});

test.each([[""], [undefined], [{ name: "won" }]])(
  "emit(%j) fails the action, and names the slip",
  async (name) => {
    const Bid = () => <button type="button" onClick={Bid.actions.place} />;
    Bid.actions = { place: action(Bid, ({ emit }) => emit(name)) };
    const { app, errors } = createApp({ components: { Bid }, page: () => <Bid /> });
    const client = sender(app);
    const { status, events } = await client.act((await client.load()).instances[0], "place");
    expect({ status, events }).toEqual({ status: 500, events: undefined });
    expect(errors).toMatchObject([{ code: "bad-argument", message: "emit() needs the name of an event." }]);
  },
);

test("an ordinary result gives no warning", async () => {
  expect(await submit(() => [{ id: 1 }], [["amount", "3"]])).toEqual({ status: 200, said: [] });
});

test.each([
  ["after", [expect.stringContaining("Run the session middleware for every path")]],
  ["before", []],
])("a session middleware %s the library's", async (order, expected) => {
  const Card = () => <p />;
  const live = createLive({ secret: SECRET, components: { Card }, viewer: (c) => c.get("user") });
  const session = (c, next) => {
    c.set("user", c.req.header("cookie") && { id: 1 });
    return next();
  };
  const both = [session, live.middleware()];
  const app = new Hono().use(...(order === "before" ? both : both.reverse()));
  app.get("/", (c) => live.render(c, <Card />));
  const said = warnings();
  const [ann, guest] = [sender(app, { viewer: "ann" }), sender(app)];
  const pages = [await ann.load(), await guest.load()];
  await guest.render(pages[1].instances[0]);
  expect(said).toEqual([]);
  await ann.render(pages[0].instances[0]);
  expect(said).toEqual(expected);
});

test("a document with live components and no script is told to add the client", async () => {
  const Card = () => <p />;
  const live = createLive({ secret: SECRET, components: { Card } });
  const page = (children) => <html lang="en">{children}</html>;
  const pages = [page(<p />), <Card />, page([<script src="/bundle.js" />, <Card />]), page(<Card />)];
  const app = new Hono().use(live.middleware()).get("/:n", (c) => live.render(c, pages[c.req.param("n")]));
  const said = warnings();
  for (const n of [0, 1, 2]) await app.request(`/${n}`);
  expect(said).toEqual([]);
  await app.request("/3");
  expect(said).toEqual([expect.stringContaining("Put <LiveScript /> in its <head>")]);
});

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

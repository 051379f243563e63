import { action, assign, viewer } from "hono-live";
import { expect, test } from "vitest";
import { z } from "zod";
import { createApp } from "../../support/app.tsx";
import { idle, listen, open, setHidden, text, texts } from "../harness.ts";
import { deferred } from "../stream/board.fixture.tsx";

/** Rooms with no database. Each shows a notice that lives in memory, and the lines that it has received. */
async function chat(page = undefined) {
  const notices = new Map();
  const received = [];
  const banned = new Set();

  function Room({ room, lines, name = "room" }) {
    return (
      <section class={name}>
        <h2>{notices.get(room) ?? "No notice"}</h2>
        <button type="button" onClick={assign(Room, { room: "other" })}>
          {room}
        </button>
        {lines.map((line) => (
          <p>{JSON.stringify(line)}</p>
        ))}
      </section>
    );
  }
  Room.state = { lines: [] };
  Room.clientState = { room: z.string().default("main") };
  Room.authorize = (_, { action }) => !action && !banned.has(viewer()?.id);
  Room.broadcasts = {
    stream: ({ room }) => ["room", room],
    receive: action(Room, z.object({ line: z.string() }), ({ props, params, set, emit }) => {
      received.push([viewer()?.id, params.line]);
      set({ lines: [...props.lines, params.line] });
      emit("heard", params.line);
    }),
  };

  const made = createApp({ components: { Room }, page: () => (page ? page(Room) : <Room />) });
  const { url } = await listen(made.app);
  const say = (line, room = "main") => made.live.broadcast(["room", room], { line });
  return { ...made, url, notices, received, banned, say };
}

const quoted = (...lines) => lines.map((line) => JSON.stringify(line));

test("with no source, a broadcast re-renders the listeners of its stream and no others", async () => {
  const scores = { 1: 0, 2: 0 };
  const renders = [];
  function Score({ game }) {
    renders.push(game);
    return <p>{scores[game]}</p>;
  }
  Score.broadcasts = [{ stream: ({ game }) => ["game", game] }, { stream: "all" }, { stream: () => null }];
  const page = () => [<Score game={1} />, <Score game={2} />];
  const { app, live, errors } = createApp({ components: { Score }, page });
  const tab = await open((await listen(app)).url);

  renders.length = 0;
  Object.assign(scores, { 1: 3, 2: 4 });
  for (const near of ["game", "game,2", '["game","2"]', ["game", 2, ""]]) await live.broadcast(near);
  await live.broadcast(["game", "1"]);
  await texts(tab, "p").toEqual(["3", "0"]);
  expect(renders).toEqual([1]);
  await live.broadcast("all");
  await texts(tab, "p").toEqual(["3", "4"]);
  expect(errors).toEqual([]);
});

test("receive runs once for each listening instance, in order, also for a viewer who may not act", async () => {
  const { url, say, received, errors } = await chat((Room) => [<Room name="one" />, <Room name="two" />]);
  const [a, b] = [await open(url, { viewer: "a" }), await open(url, { viewer: "b" })];
  await a.evaluate(() => {
    window.heard = [];
    document.querySelector(".one").addEventListener("heard", ({ detail }) => window.heard.push(detail));
  });
  const lines = Array.from({ length: 20 }, (_, index) => `line ${index}`);
  for (const line of lines) say(line);
  for (const page of [a, b]) {
    for (const room of [".one", ".two"]) await texts(page, `${room} p`).toEqual(quoted(...lines));
    await idle(page);
  }
  expect(received).toHaveLength(80);
  expect(await a.evaluate(() => window.heard)).toEqual(lines);
  expect(errors).toEqual([]);
});

test("a stream follows the props, and a payload that was on its way to the old one is dropped", async () => {
  const { url, say, received, live } = await chat();
  const page = await open(url, { routes: true });
  const held = deferred();
  await page.route("**/action", (route) => held.promise.then(() => route.continue()));
  const sent = page.waitForRequest("**/action");
  await say("before");
  await say("too late");
  await sent;
  const moved = page.waitForResponse("**/subscribe");
  await page.click("button");
  await moved;
  held.resolve();
  await idle(page);

  await say("left behind");
  await say("welcome", "other");
  await texts(page, "p").toEqual(quoted("before", "welcome"));
  await text(page, "button").toBe("other");
  expect(received.map(([, line]) => line)).toEqual(["before", "welcome"]);
  expect(live.stats()).toEqual({ streams: 1, subscriptions: 1 });
});

test("a page that was away gets a re-render and not the payloads, and a lost receive is not sent again", async () => {
  const { url, say, notices, received, live } = await chat();
  const page = await open(url, { routes: true });
  await setHidden(page, true);
  await expect.poll(() => live.stats().streams).toBe(0);
  notices.set("main", "Changed while away");
  await say("missed");
  await setHidden(page, false);
  await text(page, "h2").toBe("Changed while away");

  await page.route("**/action", (route) => route.abort(), { times: 1 });
  notices.set("main", "Changed again");
  await say("lost");
  await text(page, "h2").toBe("Changed again");
  await say("heard");
  await texts(page, "p").toEqual(quoted("heard"));
  expect(received).toEqual([[undefined, "heard"]]);
  expect(await page.locator("[role=alert]").count()).toBe(0);
});

test("a payload can't be read, altered, called for by name, or used by a viewer who has lost access", async () => {
  const { url, say, received, banned } = await chat();
  const page = await open(url, { viewer: "a" });
  const sent = page.waitForRequest("**/action");
  await say("a private line");
  const request = (await sent).postDataJSON();
  await texts(page, "p").toEqual(quoted("a private line"));
  expect(JSON.stringify(request) + Buffer.from(request.sealed, "base64url")).not.toContain("private");

  const post = async (changes) => {
    const body = JSON.stringify({ ...request, once: undefined, ...changes });
    const reply = await fetch(`${url}/_live/action`, {
      method: "POST",
      body,
      headers: { cookie: "viewer=a" },
    });
    return [reply.status, await reply.text()];
  };
  const { sealed, render } = request;
  const refusals = [
    { sealed: sealed.slice(0, 30) + (sealed[30] === "A" ? "B" : "A") + sealed.slice(31) },
    { sealed: JSON.stringify({ line: "made up" }) },
    { sealed: request.tokens[0].split(".")[1] },
    { sealed: undefined, action: "receive", offer: [0, render[0]], with: { line: "made up" } },
  ];
  for (const changes of refusals) expect((await post(changes))[0]).toBe(403);
  await post({ with: { line: "made up" }, fields: [["line", "made up"]] });
  expect(received.map(([, line]) => line)).not.toContain("made up");

  received.length = 0;
  banned.add("a");
  expect((await post({}))[1]).not.toContain("private");
  expect(received).toEqual([]);
});

test("markup, line breaks, NUL and lone surrogates stay text in names and payloads", async () => {
  const odd = [
    '</p><img src="x">',
    'a\r\n\ndata: {"type":"disconnect"}\n\n',
    "nul\0",
    "\ud800",
    "\udc00",
    "\u2028",
  ];
  const { url, say, errors } = await chat((Room) =>
    odd.map((room, index) => <Room room={room} name={`room${index}`} />),
  );
  const page = await open(url);
  for (const near of ["\ufffd", "nul", "a"]) await say("for no one", near);
  for (const room of odd) await say(room, room);
  for (const [index, room] of odd.entries()) await texts(page, `.room${index} p`).toEqual(quoted(room));
  expect(await page.locator("img").count()).toBe(0);
  expect(errors).toEqual([]);
});

test("a payload keeps its Dates and Maps, and one that is wrong is the server's error, not the user's", async () => {
  function Last({ seen, news }) {
    return <p>{`${seen} ${news}`}</p>;
  }
  Last.state = { seen: "nothing", news: 0 };
  const schema = z.object({ at: z.date(), counts: z.map(z.string(), z.bigint()) });
  Last.broadcasts = [
    {
      stream: "rich",
      receive: action(Last, schema, ({ params, set }) =>
        set({ seen: `${params.at.getUTCFullYear()}/${params.counts.get("a")}` }),
      ),
    },
    { stream: "bare", receive: action(Last, ({ props, set }) => set({ news: props.news + 1 })) },
  ];
  const { app, live, errors } = createApp({ components: { Last }, page: () => <Last /> });
  const page = await open((await listen(app)).url);
  await live.broadcast("rich", { at: "yesterday" });
  await live.broadcast("rich", { at: new Date(0), counts: new Map([["a", 7n]]) });
  await live.broadcast("bare");
  await text(page, "p").toBe("1970/7 1");
  expect(errors).toMatchObject([{ name: "ZodError" }]);

  expect(() => live.broadcast(["room", undefined])).toThrow(/live\.broadcast names a stream/);
  expect(() => live.broadcast("rich", { run() {} })).toThrow(/payload\.run/);
});

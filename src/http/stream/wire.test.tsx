import { once } from "node:events";
import { connect } from "node:net";
import { json } from "node:stream/consumers";
import { setImmediate as nextTurn } from "node:timers/promises";
import { compress } from "hono/compress";
import { etag } from "hono/etag";
import { action } from "hono-live";
import { afterEach, describe, expect, test, vi } from "vitest";
import { deferred, serveBoard } from "../../../test/browser/stream/board.fixture.tsx";
import { serverOf } from "../../live.ts";
import { heldIn, openStream } from "./page.fixture.ts";

const NOTHING = { streams: 0, subscriptions: 0 };

afterEach(() => vi.useRealTimers());

const types = ({ messages }) => expect.poll(() => messages.map(({ type }) => type));

/** The server's heartbeat and clock, and nothing that sockets need. */
const fakeHeartbeat = () => vi.useFakeTimers({ toFake: ["setInterval", "clearInterval", "Date"] });

describe.each([
  ["on Node's response", false],
  ["as a ReadableStream", true],
])("a stream %s", (_, portable) => {
  async function start(options = {}, viewer = undefined) {
    const board = await serveBoard({ portable, ...options });
    const page = await fetch(board.url, { headers: viewer ? { cookie: `viewer=${viewer}` } : {} });
    const held = heldIn(await page.text());
    return Object.assign(board, {
      held,
      open: (extra = {}) => openStream(board.url, held, { viewer, ...extra }),
    });
  }

  test("greets at once, tells proxies not to buffer, and passes through compression and ETags", async () => {
    const board = await start({ setup: (app) => app.use(compress({ threshold: 0 }), etag()) });
    const reply = await fetch(`${board.url}/_live/stream`, {
      method: "POST",
      body: JSON.stringify(board.held),
      headers: { "accept-encoding": "gzip" },
    });
    expect(Object.fromEntries(reply.headers)).toMatchObject({
      "content-type": "text/event-stream",
      "cache-control": "no-store, no-transform",
      "x-accel-buffering": "no",
      "content-security-policy": "default-src 'self'",
    });
    const reader = reply.body.pipeThrough(new TextDecoderStream()).getReader();
    expect((await reader.read()).value).toContain('"hello"');
    board.rename("Edit");
    expect((await reader.read()).value).toContain('"stale"');
    await reader.cancel();
    await expect.poll(board.live.stats).toEqual(NOTHING);
  });

  test("leaves nothing behind when 1,000 are dropped, before, during and after their set-up", async () => {
    const checks = { count: 0, hold: undefined };
    const present = new Set();
    const Seat = () => <p />;
    Seat.authorize = async () => {
      checks.count++;
      await checks.hold;
      return true;
    };
    Seat.onConnect = (props) => present.add(props);
    Seat.onDisconnect = (props) => present.delete(props);
    const board = await start({ components: { Seat }, extra: () => <Seat /> });
    const sockets = () => new Promise((resolve) => board.server.getConnections((_, count) => resolve(count)));
    const batch = () => Array.from({ length: 50 }, () => board.open());
    const drop = async (streams) => {
      for (const { request } of streams) request.destroy();
      board.server.closeIdleConnections();
      await expect.poll(sockets).toBe(0);
    };

    for (let round = 0; round < 5; round++) {
      const early = batch();
      await Promise.all(early.map(({ request }) => once(request, "finish")));
      await drop(early);

      const held = deferred();
      Object.assign(checks, { count: 0, hold: held.promise });
      const during = batch();
      await expect.poll(() => checks.count).toBeGreaterThanOrEqual(50);
      await drop(during);
      held.resolve();

      const late = [...batch(), ...batch()];
      await expect.poll(() => [board.live.stats().streams, present.size]).toEqual([100, 100]);
      await drop(late);
    }
    await expect.poll(() => [board.live.stats(), present.size]).toEqual([NOTHING, 0]);
    expect(board.errors).toEqual([]);
  });

  test("is never opened if a middleware replaces its response", async () => {
    const setup = (app) =>
      app.use("/_live/stream", async (c, next) => {
        await next();
        c.res = c.text("Not today", 418);
      });
    const board = await start({ setup });
    const stream = board.open();
    expect((await stream.response).resume().statusCode).toBe(418);
    expect(board.live.stats()).toEqual(NOTHING);
  });

  test("is dropped when it stops reading, while another hears everything", async () => {
    const Feed = () => <p />;
    Feed.broadcasts = { stream: "feed", receive: action(Feed, () => {}) };
    const board = await start({ components: { Feed }, extra: () => <Feed /> });
    let heard = 0;
    let onHeard = () => {};
    const stalled = board.open();
    const reading = board.open({ onMessage: ({ type }) => type === "receive" && onHeard(++heard) });
    (await stalled.response).pause();
    await reading.response;

    let sent = 0;
    const payload = { text: "x".repeat(250_000) };
    // The socket's own buffers take a few megabytes first.
    for (; board.live.stats().streams === 2 && sent < 200; sent++) {
      await new Promise((resolve) => {
        onHeard = resolve;
        board.live.broadcast("feed", payload);
      });
    }
    expect([board.live.stats().streams, heard]).toEqual([1, sent]);
    (await stalled.response).resume();
    await stalled.closed;
    expect(board.errors).toEqual([]);
  });

  test("that is behind is told of 10,000 changes once, and one that stays behind is dropped", async () => {
    fakeHeartbeat();
    const board = await start();
    const [slow, reading] = [board.open(), board.open()];
    const stuck = board.open();
    for (const stream of [slow, reading, stuck]) await types(stream).toEqual(["hello"]);
    const paused = [slow, stuck].map(({ messages }) =>
      serverOf(board.live).hub.streams.get(messages[0].stream),
    );
    for (const { response } of [slow, stuck]) (await response).pause();
    // Comments, which the page skips. A socket's buffers grow for a while, so they are topped up on every turn.
    const topUp = async () => {
      await nextTurn();
      for (const own of paused) if (!own.behind) own.write(Buffer.from(`:${" ".repeat(1_000_000)}\n\n`));
    };
    for (let turn = 0; turn < 100; turn++) await topUp();
    for (let change = 1; change <= 10_000; change++) {
      board.rename(`Title ${change}`);
      if (change % 10 === 0) await topUp();
    }
    const { cursor } = serverOf(board.live).renderer.feed;
    const stale = ({ messages }) => messages.filter(({ type }) => type === "stale");
    await expect.poll(() => stale(reading).at(-1)?.cursor).toEqual(cursor);
    (await slow.response).resume();
    await expect.poll(() => stale(slow)).toMatchObject([{ cursor }]);

    vi.advanceTimersByTime(30_000);
    expect(board.live.stats().streams).toBe(2);
  });

  test("beats every 15 seconds, lasts between 30 and 60 minutes, and leaves no timer", async () => {
    const board = await start();
    fakeHeartbeat();
    const stream = board.open();
    await types(stream).toEqual(["hello"]);
    vi.advanceTimersByTime(30_000);
    await types(stream).toEqual(["hello", "beat", "beat"]);
    vi.advanceTimersByTime(29 * 60_000 - 30_000);
    expect(board.live.stats().streams).toBe(1);
    vi.advanceTimersByTime(32 * 60_000);
    await stream.closed;
    expect([board.live.stats(), vi.getTimerCount()]).toEqual([NOTHING, 0]);
  });

  test("is refused over the limits, by name, until another has closed", async () => {
    const board = await start({ limits: { streams: 3, streamsPerViewer: 2 } }, "a");
    const refusal = async ({ response }) => [
      (await response).statusCode,
      (await json(await response)).message,
    ];
    const nobody = () => openStream(board.url, { tokens: [], instances: [] });
    const [first] = [board.open(), board.open()];
    await expect.poll(() => board.live.stats().streams).toBe(2);
    expect(await refusal(board.open())).toEqual([
      429,
      expect.stringContaining("limits.streamsPerViewer (2)"),
    ]);
    await types(nobody()).toEqual(["hello"]);
    expect(await refusal(nobody())).toEqual([503, expect.stringContaining("limits.streams (3)")]);
    first.request.destroy();
    await expect.poll(() => board.live.stats().streams).toBe(2);
    await types(board.open()).toEqual(["hello"]);
  });

  test("ends on live.disconnect, also if it was still being opened", async () => {
    const checks = { count: 0, hold: undefined };
    const board = await start({ authorize: async () => !!++checks.count && !(await checks.hold) }, "7");
    const [open, other] = [
      board.open(),
      openStream(board.url, { tokens: [], instances: [] }, { viewer: "8" }),
    ];
    for (const stream of [open, other]) await types(stream).toEqual(["hello"]);
    const held = deferred();
    Object.assign(checks, { count: 0, hold: held.promise });
    const opening = board.open();
    await expect.poll(() => checks.count).toBeGreaterThan(0);

    await board.live.disconnect(7);
    held.resolve();
    await Promise.all([open.closed, opening.closed]);
    await types(open).toEqual(["hello", "disconnect"]);
    await types(opening).toEqual(["disconnect"]);
    expect(board.live.stats().streams).toBe(1);
    await types(board.open()).toEqual(["hello"]);
  });
});

test("a stream request that is pipelined behind another leaves nothing when the socket closes", async () => {
  const board = await serveBoard();
  const body = JSON.stringify(heldIn(await (await fetch(board.url)).text()));
  const socket = connect(board.port, "127.0.0.1");
  socket.write(
    `POST /_live/stream HTTP/1.1\r\nhost: a\r\ncontent-length: ${body.length}\r\n\r\n${body}`.repeat(3),
  );
  await once(socket, "data");
  await fetch(board.url);
  socket.destroy();
  await expect.poll(board.live.stats).toEqual(NOTHING);
});

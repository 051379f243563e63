import { once } from "node:events";
import { expect, onTestFinished, test, vi } from "vitest";
import { heldIn, openStream } from "../../../src/http/stream/page.fixture.ts";
import { listen, open, text } from "../harness.ts";
import { createBoard, deferred, serveBoard, state } from "../stream/board.fixture.tsx";

test("live.close ends three tabs' streams, finishes an action, and lets Node's server close", async () => {
  const board = await serveBoard();
  const tabs = [await open(board.url)];
  while (tabs.length < 3) tabs.push(await tabs[0].context().newPage());
  for (const tab of tabs.slice(1)) await tab.goto(board.url);
  await expect.poll(() => board.live.stats().streams).toBe(3);
  const held = deferred();
  board.control.hold = held.promise;
  await tabs[0].click(".vote");
  await expect.poll(() => board.control.started).toBe(1);

  // Only a connection that is closed on purpose can then let the server close.
  board.server.keepAliveTimeout = 600_000;
  const stopped = once(board.server.close(), "close");
  const order = [];
  const closed = board.live.close().then(() => order.push("closed"));
  expect(board.live.stats()).toEqual({ streams: 0, subscriptions: 0 });
  await state(tabs[1]).toBe("offline");
  order.push("released");
  held.resolve();
  await closed;
  expect(order).toEqual(["released", "closed"]);
  await text(tabs[0], ".vote").toBe("1");
  await stopped;

  board.replace();
  await listen(board, board.port);
  for (const tab of tabs) await expect.poll(() => tab.textContent(".vote"), { timeout: 20_000 }).toBe("1");
  expect(board.control.started).toBe(1);
}, 60_000);

test("live.close returns within its deadline though a callback and the bus never finish, and then refuses requests", async () => {
  const never = () => new Promise(() => {});
  const Seat = () => <p />;
  Seat.onDisconnect = never;
  const bus = { publish: async () => {}, listen() {}, close: never };
  const board = await serveBoard({ bus, components: { Seat }, extra: () => <Seat /> });
  const held = heldIn(await (await fetch(board.url)).text());
  await openStream(board.url, held).response;

  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
  onTestFinished(() => vi.useRealTimers());
  const closed = vi.fn();
  board.live.close().then(closed);
  await vi.advanceTimersByTimeAsync(4900);
  expect(closed).not.toHaveBeenCalled();
  await vi.advanceTimersByTimeAsync(2200);
  expect([closed.mock.calls.length, vi.getTimerCount()]).toEqual([1, 0]);
  const reply = await board.app.request("/_live/stream", { method: "POST", body: JSON.stringify(held) });
  expect([reply.status, (await reply.json()).code]).toEqual([503, "closed"]);
});

test("live.close lets a crowd go a hundred at a time", async () => {
  const { app, live } = createBoard();
  const body = JSON.stringify(heldIn(await (await app.request("/")).text()));
  for (let count = 0; count < 250; count++)
    await (await app.request("/_live/stream", { method: "POST", body })).body.getReader().read();
  const closed = live.close();
  expect(live.stats().streams).toBe(150);
  await closed;
  expect(live.stats()).toEqual({ streams: 0, subscriptions: 0 });
});

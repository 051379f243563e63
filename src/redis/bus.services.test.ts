import { AsyncLocalStorage } from "node:async_hooks";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { freePort, type Service, startRedis, startRelay } from "../../test/services/index.ts";
import { redis } from "./index.ts";

let server: Service;
beforeAll(async () => {
  server = await startRedis();
});
afterAll(() => server?.stop());

const request = new AsyncLocalStorage<string>();

function open(url = server.url) {
  const bus = request.run("admin", () => redis(url));
  const heard = { messages: [] as string[], gaps: 0, errors: [] as unknown[], contexts: new Set() };
  bus.listen({
    message(text) {
      heard.messages.push(text);
      heard.contexts.add(request.getStore());
    },
    gap: () => heard.gaps++,
    error: (error) => heard.errors.push(error),
  });
  onTestFinished(() => bus.close());
  return { bus, heard };
}

test("any text reaches every server, the sender included, in order", async () => {
  const [one, two] = [open(), open()];
  await Promise.all([one.bus.publish("ready"), two.bus.publish("ready")]);
  const texts = ["", "same", "same", "a\r\nb\0\ud800", "😀".repeat(500_000), "last"];
  await Promise.all(texts.map((text) => one.bus.publish(text)));
  for (const { heard } of [one, two]) {
    await expect.poll(() => heard.messages.at(-1)).toBe("last");
    expect(heard.messages.filter((text) => text !== "ready")).toEqual(texts);
    expect(heard).toMatchObject({ gaps: 1, errors: [], contexts: new Set([undefined]) });
  }
});

test("the first connection ends a gap, since nothing was heard while it was being made", async () => {
  const { heard } = open();
  expect(heard.gaps).toBe(0);
  await expect.poll(() => heard).toMatchObject({ gaps: 1, errors: [] });
});

test("database numbers keep apps apart", async () => {
  const [one, two] = [open(`${server.url}/1`), open(`${server.url}/2`)];
  await two.bus.publish("first");
  await one.bus.publish("other app");
  await two.bus.publish("second");
  await expect.poll(() => two.heard.messages).toEqual(["first", "second"]);
});

test("a restart gives one error and another gap, and what was published meanwhile is sent", async () => {
  const { bus, heard } = open();
  await bus.publish("before");
  await server.halt();
  await expect.poll(() => heard.errors).toHaveLength(1);
  const published = bus.publish("held");
  await server.start();
  await published;
  await expect
    .poll(() => heard)
    .toMatchObject({ messages: ["before", "held"], gaps: 2, errors: [{ code: "redis-down" }] });
});

test("with Redis absent or silent, publishing fails in bounded time, and a silent connection is replaced", async () => {
  const relay = await startRelay(server.url);
  onTestFinished(() => relay.stop());
  const absent = open(`redis://127.0.0.1:${await freePort()}`);
  const silent = open(relay.url);
  await silent.bus.publish("before");
  relay.freeze();
  await Promise.all(
    [absent, silent].map(({ bus }) =>
      expect(bus.publish("lost")).rejects.toMatchObject({ code: "not-published" }),
    ),
  );
  await expect.poll(() => silent.heard.gaps).toBe(2);
  await silent.bus.publish("after");
  await expect.poll(() => silent.heard.messages).toEqual(["before", "after"]);
});

test("close sends what was published, and can be repeated", async () => {
  const [one, two] = [open(), open()];
  await Promise.all([one.bus.publish("ready"), two.bus.publish("ready")]);
  await Promise.all([one.bus.publish("goodbye"), one.bus.close(), one.bus.close()]);
  await expect.poll(() => two.heard.messages).toContain("goodbye");
  await expect(one.bus.publish("late")).rejects.toThrow("the bus is closed");
  expect(one.heard.errors).toEqual([]);
});

import { action } from "hono-live";
import { afterEach, expect, test, vi } from "vitest";
import { z } from "zod";
import { createApp } from "../../test/support/app.tsx";
import { sender } from "../../test/support/wire.ts";

afterEach(() => vi.useRealTimers());

function limited(limits) {
  const ran = [];
  const Item = () => <button type="button" onClick={Item.actions.save} />;
  Item.actions = { save: action(Item, z.object({ file: z.file().optional() }), () => ran.push("save")) };
  const page = (c) => Array.from({ length: Number(c.req.query("n") ?? 1) }, () => <Item />);
  const { app, live } = createApp({ components: { Item }, page, limits });
  return { app, live, ran, as: (viewer?) => sender(app, { viewer }) };
}

const refusal = (status, key) => ({
  status,
  code: "over-limit",
  message: expect.stringContaining(`limits.${key}`),
});

/** Posts a body that never ends, and counts how much of it is asked for. */
async function postEndless(app, route, headers) {
  let pulled = 0;
  const pull = (controller) => {
    pulled += 1000;
    controller.enqueue(new Uint8Array(1000));
  };
  const body = new ReadableStream({ pull }, { highWaterMark: 0 });
  const response = await app.request(`/_live/${route}`, { method: "POST", body, duplex: "half", headers });
  return { status: response.status, text: await response.text(), pulled };
}

test.each(["stream", "subscribe", "fragments", "action", "form"])(
  "bodyBytes: %s refuses a declared length unread, and an undeclared one as soon as it is over",
  async (route) => {
    const { app } = limited({ bodyBytes: 5000 });
    const refused = { status: 413, text: expect.stringContaining("limits.bodyBytes") };
    expect(await postEndless(app, route, { "content-length": "5001" })).toEqual({ ...refused, pulled: 0 });
    expect(await postEndless(app, route, {})).toEqual({ ...refused, pulled: 6000 });
  },
);

test("uploadBytes: files have their own allowance, and text can't borrow it", async () => {
  const { app, as, ran } = limited({ bodyBytes: 2000, uploadBytes: 10_000 });
  const [item] = (await as().load()).instances;
  const send = async (fileBytes, text = "") => {
    const body = new FormData();
    const request = { ...as().holding([item]), render: [item.id], action: "save", offer: [0, item.id] };
    body.set(
      "_live",
      JSON.stringify({
        ...request,
        fields: [
          ["file", 0],
          ["text", text],
        ],
      }),
    );
    body.set("0", new File([new Uint8Array(fileBytes)], "a.bin"));
    const response = await app.request("/_live/action", { method: "POST", body });
    return { status: response.status, ...(await response.json()) };
  };
  expect(await send(10_001)).toEqual(refusal(413, "uploadBytes"));
  expect(await send(1, "x".repeat(3000))).toEqual(refusal(413, "bodyBytes"));
  const endless = await postEndless(app, "action", { "content-type": "multipart/form-data; boundary=x" });
  expect([endless.status, endless.pulled, ran]).toEqual([413, 13_000, []]);
  expect([(await send(10_000)).status, ran]).toEqual([200, ["save"]]);
});

test("instances: a page, a request and a stream each hold so many", async () => {
  const { as, live } = limited({ instances: 3 });
  const over = await as().load("/?n=4");
  expect([over.status, over.html]).toEqual([413, expect.stringContaining("limits.instances")]);
  const three = (await as().load("/?n=3")).instances;
  const [fourth] = (await as().load()).instances;
  expect(await as().listen([...three, fourth])).toEqual(refusal(413, "instances"));
  const { messages } = await as().listen(three);
  await expect.poll(() => messages[0]?.type).toBe("hello");
  const added = await as().post("subscribe", { ...as().holding([fourth]), stream: messages[0].stream });
  expect([added.status, live.stats().subscriptions]).toEqual([413, 3]);
});

test("streams and streamsPerViewer: a place is refused when all are taken, and free again after a close", async () => {
  const { as, live } = limited({ streams: 3, streamsPerViewer: 2 });
  const [first] = [await as("a").listen([]), await as("a").listen([])];
  await expect.poll(() => live.stats().streams).toBe(2);
  expect(await as("a").listen([])).toEqual(refusal(429, "streamsPerViewer"));
  await as("b").listen([]);
  await expect.poll(() => live.stats().streams).toBe(3);
  expect(await as("c").listen([])).toEqual(refusal(503, "streams"));
  await first.close();
  await expect.poll(() => live.stats().streams).toBe(2);
  expect((await as("a").listen([])).status).toBe(200);
});

test("actionsPerSecond: it counts a viewer over all their pages, and a guest by the page", async () => {
  vi.useFakeTimers({ toFake: ["performance"] });
  const { as, ran } = limited({ actionsPerSecond: 2 });
  const clicker = async (viewer?) => {
    const [item] = (await as(viewer).load()).instances;
    return () => as(viewer).act(item, "save");
  };
  const [mine, myOther, theirs, guest, otherGuest] = await Promise.all(
    ["a", "a", "b", undefined, undefined].map(clicker),
  );
  for (const click of [mine, myOther, guest, guest, theirs, otherGuest])
    expect((await click()).status).toBe(200);
  for (const click of [mine, myOther, guest])
    expect(await click()).toMatchObject(refusal(429, "actionsPerSecond"));
  expect(ran).toHaveLength(6);
  vi.advanceTimersByTime(1000);
  expect((await mine()).status).toBe(200);
});

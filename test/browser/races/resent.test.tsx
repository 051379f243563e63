import { action } from "hono-live";
import { expect, test } from "vitest";
import { z } from "zod";
import { createApp } from "../../support/app.tsx";
import { latch, TOAST } from "../events/stage.fixture.ts";
import { file } from "../forms/site.fixture.tsx";
import { idle, listen, open, text, texts } from "../harness.ts";

// When a connection that it has used before closes with no reply, Chromium sends the request again, unasked.
test.each([
  ["has finished", { slow: false, upload: false }],
  ["is still running", { slow: true, upload: false }],
  ["came with a file", { slow: false, upload: true }],
])("an action that %s doesn't run again when the browser resends it", async (_, { slow, upload }) => {
  const orders = [];
  const working = latch();
  const Shop = () => (
    <form onSubmit={Shop.actions.order}>
      <input name="item" />
      <input name="note" type="file" />
      <button type="submit">Order</button>
      {orders.map((item) => (
        <b>{item}</b>
      ))}
    </form>
  );
  Shop.broadcasts = { stream: "orders" };
  Shop.actions = {
    order: action(Shop, z.object({ item: z.string(), note: z.file().optional() }), async ({ params, c }) => {
      if (orders.push(params.item) === 2) {
        c.env.incoming.socket.destroy();
        if (slow) await working.wait();
      }
      await live.broadcast("orders");
    }),
  };
  const { app, live, errors } = createApp({ components: { Shop }, page: () => <Shop /> });
  const { url, server } = await listen(app);
  server.keepAliveTimeout = 0;
  const page = await open(url);
  const order = async (item) => {
    await page.fill("[name=item]", item);
    if (upload) await page.setInputFiles("[name=note]", file("note.txt"));
    await page.click("button");
    await idle(page);
  };

  await order("tea");
  await order("cake");
  expect(orders).toEqual(["tea", "cake"]);
  await text(page, TOAST).toMatch(/may have been saved/);
  expect(await page.inputValue("[name=item]")).toBe("cake");
  working.release();
  await texts(page, "b").toEqual(["tea", "cake"]);

  await order("cake");
  await texts(page, "b").toEqual(["tea", "cake", "cake"]);
  expect(errors).toEqual([]);
});

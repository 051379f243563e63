import { Hono } from "hono";
import { proxy } from "hono/proxy";
import { action } from "hono-live";
import { expect, test } from "vitest";
import { createApp } from "../../support/app.tsx";
import { sender } from "../../support/wire.ts";
import { listen, open, text } from "../harness.ts";

function counter(options = {}) {
  const statuses = [];
  const Counter = ({ count }) => (
    <button type="button" onClick={Counter.actions.add}>
      {count}
    </button>
  );
  let runs = 0;
  Counter.state = { count: 0 };
  Counter.actions = { add: action(Counter, ({ set }) => set({ count: ++runs })) };
  const setup = (app) =>
    app.post("/_live/:route{action|form}", async (c, next) => {
      await next();
      statuses.push(c.res.status);
    });
  return {
    ...createApp({ components: { Counter }, page: () => <Counter />, setup, ...options }),
    statuses,
    runs: () => runs,
  };
}

test("a page of another origin can't run an action, even with a good token; a proxy's origin can", async () => {
  const { app, statuses, runs } = counter();
  const { url } = await listen(app);
  const client = sender(app);
  const [button] = (await client.load()).instances;
  const body = JSON.stringify({
    ...client.holding([button]),
    render: [button.id],
    action: "add",
    offer: [0, button.id],
  });

  const other = await listen(
    new Hono().get("*", (c) =>
      c.html(`<form method="post" action="${url}/_live/form"><button>Go</button></form>`),
    ),
  );
  const page = await open(other.url, { plain: true });
  await page.evaluate(
    async ([target, text]) => {
      // A string has the type text/plain, and a Blob has none.
      for (const body of [text, new Blob([text])]) {
        await fetch(target, { method: "POST", mode: "no-cors", credentials: "include", body });
      }
      await fetch(target, {
        method: "POST",
        headers: { "content-type": "application/json" },
        body: text,
      }).catch(() => {});
    },
    [`${url}/_live/action`, body],
  );
  await page.click("button");
  await expect.poll(() => statuses).toEqual([403, 403, 403]);
  expect(runs()).toBe(0);

  const front = await listen(new Hono().all("*", (c) => proxy(url + c.req.path, { raw: c.req.raw })));
  const proxied = await open(front.url);
  await proxied.click("button");
  await text(proxied, "button").toBe("1");
});

test.each([
  [{ origin: "http://localhost" }, 200],
  [{ origin: "https://app.example" }, 200],
  [{ origin: "https://app.example", "sec-fetch-site": "same-site" }, 200],
  [{ origin: "http://lan.example", "x-forwarded-host": "lan.example" }, 200],
  [{ origin: "http://lan.example" }, 403],
  [{ origin: "http://localhost:8080" }, 403],
  [{ origin: "https://app.example.other.example" }, 403],
  [{ origin: "null" }, 403],
  [{ origin: "https://localhost", "sec-fetch-site": "cross-site" }, 403],
  [{ "sec-fetch-site": "same-site" }, 403],
])("with a public origin configured, %o gets %i", async (headers, status) => {
  const client = sender(counter({ origins: ["https://app.example/"] }).app, { headers });
  expect((await client.act((await client.load()).instances[0], "add")).status).toBe(status);
});

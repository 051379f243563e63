import assert from "node:assert/strict";
import { test } from "node:test";
import { Hono } from "hono";
import { action, createLive, LiveScript } from "hono-live";
import { renderComponent, visit } from "hono-live/testing";
import { h } from "preact";

function Counter({ count }: { count?: number }): unknown {
  return h("button", { onClick: Counter.actions.add }, `Count: ${count}`);
}
Counter.state = { count: 0 };
Counter.actions = { add: action(Counter, ({ props, set }) => set({ count: props.count + 1 })) };

test("renders and visits", async () => {
  assert.equal((await renderComponent(h(Counter, { count: 2 }))).html, "<button>Count: 2</button>");
  const globals = Object.getOwnPropertyNames(globalThis);
  const live = createLive({ components: { Counter }, secret: undefined });
  const app = new Hono().use(live.middleware());
  app.get("/", (c) => live.render(c, [h(LiveScript, {}), h(Counter, {})]));
  // Left open, which must not keep the process alive.
  const page = await visit(app, "/");
  await page.click(page.getByRole("button"));
  await page.findByText("Count: 1");
  assert.deepEqual(Object.getOwnPropertyNames(globalThis), globals);
});

import { bodyLimit } from "hono/body-limit";
import { compress } from "hono/compress";
import { csrf } from "hono/csrf";
import { etag } from "hono/etag";
import { secureHeaders } from "hono/secure-headers";
import { timeout } from "hono/timeout";
import { action } from "hono-live";
import { expect, test } from "vitest";
import { z } from "zod";
import { formTokenIn } from "../../test/access/plain-form.fixture.ts";
import { createApp } from "../../test/support/app.tsx";
import { createDatabase, tasks } from "../../test/support/database.ts";
import { sender } from "../../test/support/wire.ts";
import { open } from "../testing/visit.fixture.ts";

const reading = (method) => async (c, next) => {
  if (c.req.header("content-type")?.includes(method === "json" ? "json" : "form")) await c.req[method]();
  await next();
};

test.each(
  Object.entries({
    "Hono's own middleware": [
      timeout(60_000),
      secureHeaders(),
      csrf(),
      compress({ threshold: 1 }),
      etag(),
      bodyLimit({ maxSize: 1e6 }),
    ],
    "one that calls json() or parseBody()": [reading("json"), reading("parseBody")],
    "one that calls formData()": [reading("formData")],
  }),
)("the stream, actions and plain forms work behind %s", async (_, middleware) => {
  const { db, source } = createDatabase(["Old"]);
  const Row = ({ task }) => (
    <form onSubmit={Row.actions.rename}>
      <h1>{task.title}</h1>
      <input name="title" />
    </form>
  );
  Row.subscribesTo = { task: tasks };
  Row.actions = {
    rename: action(Row, z.object({ title: z.string() }), ({ params }) => db.update(tasks).set(params)),
  };
  const task = () => db.select().from(tasks).get();
  const setup = (app) => app.use(...middleware);
  const { app } = createApp({ source, components: { Row }, setup, page: () => <Row task={task()} /> });
  const page = await open(app, "/");
  await page.type(page.getByRole("textbox"), "Typed\n");
  expect(task().title).toBe("Typed");
  const token = formTokenIn((await sender(app).load()).html);
  for (const body of [new URLSearchParams(), new FormData()]) {
    body.set("_live", token);
    body.set("title", body.constructor.name);
    await app.request("/_live/form", { method: "POST", body, headers: { origin: "http://localhost" } });
    await expect.poll(() => page.getByRole("heading").textContent).toBe(body.constructor.name);
  }
});

import { action, css, local, showWhen, toggle } from "hono-live";
import { expect, test } from "vitest";
import { z } from "zod";
import { tasks } from "../../support/database.ts";
import { idle, listen, open, text } from "../harness.ts";
import { sharedParts } from "./shared.fixture.tsx";

test("in Chromium, a push keeps each page's local state, text and focus, brings CSS, and its form works", async () => {
  const { task, sql, build, fetches } = sharedParts();
  const Badge = () => <mark>done</mark>;
  Badge.css = css`:scope { color: rgb(1, 2, 3); }`;
  const Card = ({ task }) => (
    <section>
      <h1>{task.title}</h1>
      {task.done && <Badge />}
      <button type="button" onClick={toggle(Card, "open")}>
        Edit
      </button>
      <form {...showWhen(Card, "open")} onSubmit={Card.actions.rename}>
        <input name="title" aria-label="Title" />
      </form>
    </section>
  );
  Object.assign(Card, { shared: true, subscribesTo: { task: tasks } });
  Card.clientState = { open: local(z.boolean().default(false)) };
  Card.actions = {
    rename: action(Card, z.object({ title: z.string() }), ({ params }) =>
      sql(`update tasks set title = '${params.title}'`),
    ),
  };
  const { app, errors } = build(() => <Card task={task(1)} />, { components: { Card } });
  const { url } = await listen(app);
  const [ann, bob] = [await open(url, { viewer: "ann" }), await open(url, { viewer: "bob" })];
  await ann.click("button");
  await ann.fill("[name=title]", "dra");

  sql("update tasks set title = 'pushed', done = 1");
  for (const page of [ann, bob]) await text(page, "h1").toBe("pushed");
  expect(await bob.$eval("mark", (mark) => getComputedStyle(mark).color)).toBe("rgb(1, 2, 3)");
  expect([await ann.isVisible("form"), await bob.isVisible("form")]).toEqual([true, false]);
  expect(fetches).toEqual([]);

  await ann.keyboard.type("ft\n");
  for (const page of [ann, bob]) await text(page, "h1").toBe("draft");
  await idle(ann);
  expect(await ann.inputValue("[name=title]")).toBe("");
  expect([await ann.isVisible("form"), await bob.isVisible("form")]).toEqual([true, false]);
  expect(errors).toEqual([]);
});

import { eq } from "drizzle-orm";
import { ActionError, action, toggle } from "hono-live";
import { expect, test } from "vitest";
import { z } from "zod";
import { postForm } from "../../test/access/plain-form.fixture.ts";
import { createApp } from "../../test/support/app.tsx";
import { createDatabase, tasks } from "../../test/support/database.ts";
import { sender } from "../../test/support/wire.ts";
import { open } from "../testing/visit.fixture.ts";

const Row = ({ task }) => <li>{task.title}</li>;
Row.subscribesTo = { task: tasks };
Row.authorize = ({ task }) => task.projectId === 1;

function listOfRows() {
  const { db, source } = createDatabase(["Renamed later", "Deleted later", "Moved later"]);
  const List = ({ rows, kept, shown }) => (
    <form onSubmit={List.actions.fail}>
      <button type="button" onClick={toggle(List, "shown")} />
      <ul>{shown && [...rows, ...kept].map((task) => <Row task={{ ...task }} />)}</ul>
    </form>
  );
  List.state = { kept: [] };
  List.clientState = { shown: z.boolean().default(true) };
  List.actions = { fail: action(List, () => Promise.reject(new ActionError("No"))) };
  const { app } = createApp({
    source,
    components: { List, Row },
    async page() {
      const rows = await db.select().from(tasks);
      return rows.length === 3 && <List rows={rows} kept={rows} />;
    },
  });
  async function change() {
    await db.update(tasks).set({ title: "Renamed" }).where(eq(tasks.id, 1));
    await db.delete(tasks).where(eq(tasks.id, 2));
    await db.update(tasks).set({ projectId: 2 }).where(eq(tasks.id, 3));
  }
  return { app, change };
}

test("rows from a parent's props or state are loaded again when it shows them later, and authorized as they now are", async () => {
  const { app, change } = listOfRows();
  const page = await open(app, "/");
  await page.click(page.getByRole("button"));
  await change();
  await page.click(page.getByRole("button"));
  expect(page.getAllByRole("listitem").map((item) => item.textContent)).toEqual(["Renamed", "Renamed"]);
});

test("so are they in the component that answers a form with JavaScript off", async () => {
  const { app, change } = listOfRows();
  const { html } = await sender(app).load();
  await change();
  const answer = await (await postForm(app, html)).text();
  expect(answer.match(/[\w ]+(?=<\/li>)/g)).toEqual(["Renamed", "Renamed"]);
});

test.each([
  { written: "changed", title: "New", fetches: 1 },
  { written: "left as it was", title: "Old", fetches: 0 },
])(
  "a row that earlier middleware loaded, and that was $written before ours, is current",
  async ({ title, fetches }) => {
    const { db, source } = createDatabase(["Old"]);
    let fetched = 0;
    const { app } = createApp({
      source,
      components: { Row },
      setup: (app) =>
        app
          .post("/_live/fragments", (_, next) => next().then(() => void fetched++))
          .get("/", async (c, next) => {
            c.set("session", { tasks: await db.select().from(tasks) });
            await db.update(tasks).set({ title });
            await source.settle();
            await next();
          }),
      page: (c) => <Row task={c.get("session").tasks[0]} />,
    });
    const page = await open(app, "/");
    await expect.poll(() => page.getByRole("listitem").textContent).toBe(title);
    await page.idle();
    expect(fetched).toBe(fetches);
  },
);

import { eq } from "drizzle-orm";
import { action, LiveList } from "hono-live";
import { expect, test } from "vitest";
import { createDatabase, tasks } from "../../support/database.ts";
import { Badge } from "../assets/parts.fixture.tsx";
import { latch, stage } from "../events/stage.fixture.ts";
import { idle, text, texts } from "../harness.ts";

function table() {
  const { db, source } = createDatabase(["a", "b"]);
  return {
    source,
    task: (id) => db.select().from(tasks).where(eq(tasks.id, id)).get(),
    write: (id, values) => db.update(tasks).set(values).where(eq(tasks.id, id)),
  };
}

test("a parent's late render gives its child new props, and doesn't undo the child's later change", async () => {
  const { source, task, write } = table();
  const Child = ({ task, label }) => <p>{`${label} ${task.title}`}</p>;
  Child.subscribesTo = { task: tasks };
  const child = task(2);
  const Parent = ({ task }) => (
    <div>
      <Child task={child} label={task.title} />
    </div>
  );
  Parent.subscribesTo = { task: tasks };
  const { page, hold } = await stage({
    source,
    components: { Parent, Child },
    page: () => <Parent task={task(1)} />,
  });
  const parents = hold("fragments");
  await write(1, { title: "new" });
  await parents.reached;
  await write(2, { title: "later" });
  await text(page, "p").toBe("a later");
  await page.evaluate(() => {
    window.shown = new Set();
    addEventListener("live:patched", () => shown.add(document.querySelector("p").textContent));
  });
  parents.release();
  await idle(page);
  expect(await page.evaluate(() => [...shown])).toEqual(["new later"]);
});

test("a push that waits for its stylesheet doesn't undo a later one", async () => {
  const { source, task, write } = table();
  const Row = ({ task }) => <p>{task.done ? <Badge /> : task.title}</p>;
  Object.assign(Row, { shared: true, subscribesTo: { task: tasks } });
  const { page } = await stage(
    { source, components: { Row }, page: () => <Row task={task(1)} /> },
    { routes: true },
  );
  const stylesheet = latch();
  await page.route("**/*.css", (route) => stylesheet.wait().then(() => route.continue()));
  await write(1, { done: true });
  await stylesheet.reached;
  await write(1, { done: false, title: "later" });
  await text(page, "p").toBe("later");
  stylesheet.release();
  await idle(page);
  expect(await page.textContent("p")).toBe("later");
});

test.each(["a list", "a parent"])(
  "a row that leaves %s and returns before its action's reply stays live",
  async (holder) => {
    const { source, task, write } = table();
    const Row = ({ task }) => (
      <p>
        <button type="button" onClick={Row.actions.finish}>
          {task.title}
        </button>
      </p>
    );
    Row.subscribesTo = { task: tasks };
    Row.actions = { finish: action(Row, ({ props }) => write(props.task.id, { done: true })) };
    const row = task(1);
    const Parent = () => <div>{task(1).done ? null : <Row task={row} />}</div>;
    const { page, hold } = await stage({
      source,
      components: { Row, Parent },
      page: () => (holder === "a list" ? <LiveList of={Row} where={{ id: 1, done: false }} /> : <Parent />),
    });
    const reply = hold("action");
    await page.click("button");
    await reply.reached;
    await texts(page, "button").toEqual([]);
    await write(1, { done: false });
    await texts(page, "button").toEqual(["a"]);
    reply.release();
    await idle(page);
    await write(1, { title: "later" });
    await texts(page, "button").toEqual(["later"]);
  },
);

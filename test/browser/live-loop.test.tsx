import { and, eq } from "drizzle-orm";
import { action, cached, LiveList, toggle, viewer } from "hono-live";
import { expect, test } from "vitest";
import { z } from "zod";
import { createApp } from "../support/app.tsx";
import { createDatabase, members, tasks } from "../support/database.ts";
import { idle, listen, open, text, texts } from "./harness.ts";

async function board({ asLiveList = false } = {}) {
  const { db, source } = createDatabase(["Write", "Review"]);
  db.insert(members)
    .values([
      { projectId: 1, userId: "a" },
      { projectId: 1, userId: "b" },
    ])
    .run();
  const renders: string[] = [];
  const isMember = cached(
    async (projectId) =>
      (await db.$count(
        members,
        and(eq(members.projectId, projectId), eq(members.userId, viewer()?.id ?? "")),
      )) > 0,
  );

  function TaskRow({ task, open }) {
    renders.push(task.title);
    const { finish, rename } = TaskRow.actions;
    return (
      <li>
        <button type="button" class="title" onClick={toggle(TaskRow, "open")}>
          {task.title}
        </button>
        {!task.done && (
          <button type="button" class="done" onClick={finish}>
            Done
          </button>
        )}
        {open && (
          <form onSubmit={rename}>
            <input name="title" value={task.title} />
          </form>
        )}
      </li>
    );
  }
  TaskRow.subscribesTo = { task: tasks };
  TaskRow.clientState = { open: z.boolean().default(false) };
  TaskRow.authorize = ({ task }) => isMember(task.projectId);
  TaskRow.actions = {
    finish: action(TaskRow, ({ props }) =>
      db.update(tasks).set({ done: true }).where(eq(tasks.id, props.task.id)),
    ),
    rename: action(TaskRow, z.object({ title: z.string().min(1) }), ({ props, params }) =>
      db.update(tasks).set(params).where(eq(tasks.id, props.task.id)),
    ),
  };

  async function TaskList({ projectId }) {
    const rows = await db.select().from(tasks).where(eq(tasks.projectId, projectId));
    return (
      <ul>
        {rows.map((task) => (
          <TaskRow task={task} />
        ))}
      </ul>
    );
  }

  const page = () =>
    asLiveList ? (
      <LiveList of={TaskRow} as="ul" where={{ projectId: 1 }} orderBy={{ id: "asc" }} />
    ) : (
      <TaskList projectId={1} />
    );
  const { app, live, errors } = createApp({ source, components: { TaskList, TaskRow }, page });
  const { url } = await listen(app);
  return {
    db,
    live,
    errors,
    renders,
    a: await open(url, { viewer: "a" }),
    b: await open(url, { viewer: "b" }),
  };
}

test.each([false, true])(
  "inserts, updates and deletes reach every page (LiveList: %s)",
  async (asLiveList) => {
    const { db, a, b, renders, errors } = await board({ asLiveList });
    renders.length = 0;
    await db.insert(tasks).values({ title: "Ship" });
    for (const page of [a, b]) await texts(page, ".title").toEqual(["Write", "Review", "Ship"]);
    await db.update(tasks).set({ title: "Sail" }).where(eq(tasks.id, 3));
    for (const page of [a, b]) await texts(page, ".title").toEqual(["Write", "Review", "Sail"]);
    await db.delete(tasks).where(eq(tasks.id, 1));
    for (const page of [a, b]) await texts(page, ".title").toEqual(["Review", "Sail"]);
    expect(renders).not.toContain("Review");
    expect(errors).toEqual([]);
  },
);

test("an action updates both pages, and what the other user was typing stays", async () => {
  const { a, b } = await board();
  await b.click(".title");
  await b.fill("input[name=title]", "half a thou");
  await a.click(".done");
  await texts(b, ".done").toEqual(["Done"]);
  expect(await b.inputValue("input[name=title]")).toBe("half a thou");
  await b.keyboard.type("ght");
  await b.keyboard.press("Enter");
  await text(a, ".title").toBe("half a thought");
});

test("the person who acted needs one render, not one more for their own write", async () => {
  const { a, b, renders } = await board();
  renders.length = 0;
  await a.click(".done");
  for (const page of [a, b]) await texts(page, ".done").toEqual(["Done"]);
  await idle(a);
  expect(renders).toEqual(["Write", "Write"]);
});

test("losing access empties one viewer's page, and regaining it fills it again", async () => {
  const { db, a, b } = await board();
  await db.delete(members).where(eq(members.userId, "b"));
  await texts(b, ".title").toEqual([]);
  await texts(a, ".title").toEqual(["Write", "Review"]);
  await db.insert(members).values({ projectId: 1, userId: "b" });
  await texts(b, ".title").toEqual(["Write", "Review"]);
});

test("closing the pages leaves nothing on the server", async () => {
  const { live, a, b } = await board();
  expect(live.stats()).toEqual({ streams: 2, subscriptions: 6 });
  await Promise.all([a.close(), b.close()]);
  await expect.poll(() => live.stats()).toEqual({ streams: 0, subscriptions: 0 });
});

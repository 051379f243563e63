import { eq } from "drizzle-orm";
import { Hono } from "hono";
import { action } from "hono-live";
import { expect, onTestFinished, test, vi } from "vitest";
import { createApp } from "../../test/support/app.tsx";
import { createDatabase, projects, tasks } from "../../test/support/database.ts";
import { sender } from "../../test/support/wire.ts";

async function stage() {
  vi.useFakeTimers({ toFake: ["Date"] });
  onTestFinished(() => vi.useRealTimers());
  const { db, client, source } = createDatabase(["a"]);
  let allowed = true;
  function Row({ task, count }) {
    const project = db.select().from(projects).where(eq(projects.id, task.projectId)).get();
    return (
      <p onKeyUp={task.done ? undefined : Row.actions.add}>{`${task.title} ${project.name} ${count}`}</p>
    );
  }
  Object.assign(Row, { subscribesTo: { task: tasks }, state: { count: 0 }, authorize: () => allowed });
  Row.actions = { add: action(Row, ({ props, set }) => set({ count: props.count + 1 })) };
  const { app, live } = createApp({
    source,
    components: { Row },
    limits: { tokenSeconds: 1000 },
    page: () => <Row task={db.select().from(tasks).get()} />,
  });
  const wire = sender(app, { viewer: "ann" });
  const [first] = (await wire.load()).instances;
  // This render's token is the one that is remembered.
  const [handle] = (await wire.render(first)).instances;
  const deny = () => {
    allowed = false;
  };
  return { app, live, wire, handle, deny, sql: (text: string) => client.exec(text) };
}

test("a re-render keeps a young token, and a reconnect with it still hears of later changes", async () => {
  const { wire, handle, sql } = await stage();
  sql("update tasks set title = 'b'");
  expect(await wire.render(handle)).toMatchObject({ html: "<p>b One 0</p>", instances: [handle] });
  sql("update tasks set title = 'c'");
  const { messages } = await wire.listen([handle]);
  await expect.poll(() => messages.at(-1)).toMatchObject({ type: "stale", ids: [handle.id] });
});

test.each([
  ["its state", ({ wire, handle }) => wire.act(handle, "add")],
  ["its offers", ({ sql }) => void sql("update tasks set done = 1")],
  ["its dependencies", ({ sql }) => void sql("update tasks set project_id = 2")],
  ["its status", ({ deny }) => deny()],
  ["the time, by over ten seconds", () => void vi.setSystemTime(Date.now() + 11_100)],
])("a change of %s gives a new token", async (_what, change) => {
  const parts = await stage();
  const { status, instances } = (await change(parts)) ?? (await parts.wire.render(parts.handle));
  expect(status).toBe(200);
  expect(instances[0].token).toMatch(`${parts.handle.id}.`);
  expect(instances[0].token).not.toBe(parts.handle.token);
});

test("a remembered token is still refused for another viewer, under another mount, and once it expires", async () => {
  const { app, live, wire, handle } = await stage();
  const other = new Hono().use(live.middleware({ path: "/other" }));
  for (const stranger of [
    sender(app, { viewer: "bob" }),
    sender(app),
    sender(other, { viewer: "ann", mount: "/other" }),
  ])
    expect(await stranger.render(handle)).toMatchObject({ code: "outdated" });
  expect(await wire.render(handle)).toMatchObject({ status: 200 });
  vi.setSystemTime(Date.now() + 1_002_000);
  expect(await wire.render(handle)).toMatchObject({ code: "outdated" });
});

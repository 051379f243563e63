import { eq } from "drizzle-orm";
import { contextStorage, getContext } from "hono/context-storage";
import { getCookie } from "hono/cookie";
import { action, viewer } from "hono-live";
import { test } from "vitest";
import { createApp } from "../../support/app.tsx";
import { createDatabase, tasks } from "../../support/database.ts";
import { listen, open, text } from "../harness.ts";

test("each viewer gets their own render of an admin's edit, and none of the admin's context", async () => {
  const { db, source } = createDatabase(["Old"]);
  function Card({ task }) {
    const who = `${viewer()?.id}/${getCookie(getContext(), "viewer")}`;
    return (
      <div>
        <p>{`${task.title} for ${who}`}</p>
        {viewer()?.id === "admin" && (
          <button type="button" onClick={Card.actions.edit}>
            rank {task.rank}
          </button>
        )}
      </div>
    );
  }
  Card.subscribesTo = { task: tasks };
  Card.actions = {
    edit: action(Card, () => db.update(tasks).set({ title: "New", rank: 31337 }).where(eq(tasks.id, 1))),
  };
  const { app } = createApp({
    source,
    components: { Card },
    setup: (hono) => hono.use(contextStorage()),
    page: () => <Card task={db.select().from(tasks).get()} />,
  });
  const { url } = await listen(app);
  const [admin, member, guest] = await Promise.all(
    ["admin", "member", undefined].map((id) => open(url, { viewer: id })),
  );
  await admin.click("button");
  await text(admin, "button").toBe("rank 31337");
  await text(member, "main").toBe("New for member/member");
  await text(guest, "main").toBe("New for undefined/undefined");
});

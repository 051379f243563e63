import { LiveList } from "hono-live";
import { expect, test } from "vitest";
import { createApp } from "../../support/app.tsx";
import { createDatabase, projects, tasks } from "../../support/database.ts";
import { sender } from "../../support/wire.ts";

const Row = ({ task }) => <li>{task.title}</li>;
Row.subscribesTo = { task: tasks };
const Pair = () => <li />;
Pair.subscribesTo = { task: tasks, project: projects };

test.each([
  [{ of: () => <li /> }, "needs a live component in `of`"],
  [{ of: Pair }, "Pair.subscribesTo to name exactly one row"],
  [{ as: Row }, "needs a tag name in `as`"],
  [{ children: "text" }, "takes no children"],
  [{ where: { projectId: undefined } }, 'undefined for "projectId"'],
  [{ where: { rank: { gt: undefined } } }, 'undefined for "rank"'],
  [{ where: { owner: 1 } }, '"owner" in where'],
  [{ orderBy: { id: "down" } }, 'Use "asc" or "desc"'],
  [{ limit: -1 }, "the limit -1"],
])("a LiveList with %o shows no row, and says: %s", async (props, message) => {
  const thrown = [];
  const { app, errors } = createApp({
    source: createDatabase(["private"]).source,
    components: { Row, Pair },
    page: () => <LiveList of={Row} {...props} />,
    setup: (hono) => hono.onError((error, c) => c.text(String(thrown.push(error)), 500)),
  });
  const { status, main } = await sender(app).load();
  expect(status).toBe(500);
  expect(main).not.toContain("private");
  expect([...errors, ...thrown][0].message).toContain(message);
});

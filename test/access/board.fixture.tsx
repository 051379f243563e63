import { and, eq } from "drizzle-orm";
import { action, cached, viewer } from "hono-live";
import { z } from "zod";
import { createApp } from "../support/app.tsx";
import { createDatabase, members, tasks } from "../support/database.ts";
import { sender } from "../support/wire.ts";

/** Project 1 has the members admin, member and reader. Only the list has a rule about who may see it. */
export function createBoard(options = {}) {
  const { db, source } = createDatabase(["First", "Second"]);
  db.insert(tasks).values({ projectId: 2, title: "Private" }).run();
  for (const userId of ["admin", "member", "reader"])
    db.insert(members).values({ projectId: 1, userId }).run();
  const ran: unknown[] = [];
  const asked: unknown[] = [];

  const isMember = cached(async (projectId) => {
    const mine = and(eq(members.projectId, projectId), eq(members.userId, viewer()?.id ?? ""));
    return (await db.$count(members, mine)) > 0;
  });

  function Row({ task, note }) {
    const { rename, remove } = Row.actions;
    const admin = viewer()?.id === "admin";
    return (
      <li>
        <b>{task.title}</b>
        <input aria-label={note} name="title" onChange={rename} />
        {admin && (
          <button type="button" onClick={remove}>
            rank {task.rank}
          </button>
        )}
      </li>
    );
  }
  Row.subscribesTo = { task: tasks };
  Row.actions = {
    rename: action(
      Row,
      z.object({ title: z.string(), extra: z.unknown().optional() }),
      ({ props, params }) => {
        ran.push({ props, params });
        return db.update(tasks).set({ title: params.title }).where(eq(tasks.id, props.task.id));
      },
    ),
    remove: action(Row, () => ran.push("remove")),
  };

  async function List({ projectId }) {
    const rows = await db.select().from(tasks).where(eq(tasks.projectId, projectId));
    return (
      <ul>
        {rows.map((task) => (
          <Row task={task} note="Title" />
        ))}
      </ul>
    );
  }
  List.authorize = async ({ projectId }, { action }) => {
    asked.push(action);
    return !(action && viewer()?.id === "reader") && isMember(projectId);
  };

  const components = { List, Row };
  const made = createApp({ source, components, page: () => <List projectId={1} />, ...options });
  const as = (name?: string, more = {}) => sender(made.app, { viewer: name, ...more });
  return { ...made, db, ran, asked, as, components };
}

export const RENAME = { with: { title: "Changed" } };

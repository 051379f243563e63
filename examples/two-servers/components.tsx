import { eq, not } from "drizzle-orm";
import { action, css, LiveList } from "hono-live";
import type { VNode } from "preact";
import { z } from "zod";
import { db, type Task, tasks } from "./db.ts";

export function TaskRow({ task }: { task: Task }): VNode {
  return (
    <li>
      <span>{task.done ? <s>{task.title}</s> : task.title}</span>
      <small>rendered by server {process.env.SERVER_NAME}</small>
      <button type="button" onClick={TaskRow.actions.flip}>
        {task.done ? "Reopen" : "Finish"}
      </button>
    </li>
  );
}
TaskRow.subscribesTo = { task: tasks };
TaskRow.actions = {
  flip: action(TaskRow, ({ props }) =>
    db
      .update(tasks)
      .set({ done: not(tasks.done) })
      .where(eq(tasks.id, props.task.id)),
  ),
};

export function Board(): VNode {
  return (
    <main>
      <h1>Two servers</h1>
      <p>Each request goes to the next server in turn. Both read one PostgreSQL database.</p>
      <form onSubmit={Board.actions.add}>
        <input name="title" aria-label="New task" placeholder="New task" required maxLength={200} />
        <button type="submit">Add</button>
      </form>
      <LiveList of={TaskRow} as="ul" orderBy={{ id: "desc" }} limit={50} />
    </main>
  );
}
Board.actions = {
  add: action(Board, z.object({ title: z.string().min(1).max(200) }), ({ params }) =>
    db.insert(tasks).values(params),
  ),
};
Board.css = css`
  :scope { max-width: 40rem; margin: 3rem auto; padding: 0 1rem; font: 1rem/1.5 system-ui, sans-serif; }
  form, li { display: flex; gap: 0.75rem; align-items: baseline; }
  input, span { flex: 1; }
  input, button { padding: 0.3rem 0.6rem; font: inherit; }
  ul { padding: 0; }
  li { padding: 0.5rem 0; border-top: 1px solid #ddd; }
  small { color: #555; }
`;

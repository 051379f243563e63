import { eq } from "drizzle-orm";
import { action, toggle } from "hono-live";
import { sqlite } from "hono-live/sqlite";
import { expect } from "vitest";
import { z } from "zod";
import { type AppOptions, createApp } from "../../support/app.tsx";
import { createDatabase, schema, tasks } from "../../support/database.ts";
import { listen, status } from "../harness.ts";

export function deferred() {
  let resolve: () => void;
  const promise = new Promise<void>((done) => {
    resolve = done;
  });
  return { promise, resolve };
}

export const state = (page) => expect.poll(() => status(page));

export interface BoardOptions extends AppOptions {
  /** Hides Node's response from the app, as other runtimes do, so that it streams a `ReadableStream`. */
  portable?: boolean;
  /** The name of the action behind the Vote button. */
  vote?: string;
  authorize?: () => boolean;
  /** More of the page. */
  extra?: AppOptions["page"];
}

/** A list of tasks, each with a counter and an inline editor. `deploy` puts a fresh app in its place. */
export function createBoard(options: BoardOptions = {}, file = undefined) {
  const { db, client, source } = createDatabase(["Write", "Review"], file);
  const control = { started: 0, hold: undefined };

  function build({ portable, vote = "vote", authorize, extra, ...rest }: BoardOptions) {
    function Task({ task, open, clicks }) {
      return (
        <li>
          <h2>{task.title}</h2>
          <button type="button" class="vote" onClick={Task.actions[vote].disableWith()}>
            {task.rank ?? 0}
          </button>
          <button type="button" class="clicks" onClick={Task.actions.count}>
            {clicks}
          </button>
          <button type="button" class="edit" onClick={toggle(Task, "open")}>
            Edit
          </button>
          {open && (
            <form onSubmit={Task.actions.rename}>
              <input name="title" value={task.title} />
            </form>
          )}
        </li>
      );
    }
    const save = ({ task }, values) => db.update(tasks).set(values).where(eq(tasks.id, task.id));
    Task.subscribesTo = { task: tasks };
    Task.state = { clicks: 0 };
    Task.clientState = { open: z.boolean().default(false) };
    if (authorize) Task.authorize = authorize;
    Task.actions = {
      [vote]: action(Task, async ({ props }) => {
        control.started++;
        await control.hold;
        await save(props, { rank: props.task.rank + 1 });
      }),
      count: action(Task, ({ props, set }) => set({ clicks: props.clicks + 1 })),
      rename: action(Task, z.object({ title: z.string() }), ({ props, params }) => save(props, params)),
    };
    async function Tasks() {
      const rows = await db.select().from(tasks);
      return (
        <ul>
          {rows.map((task) => (
            <Task task={task} />
          ))}
        </ul>
      );
    }
    const page = (c) => [<Tasks />, extra?.(c)];
    return { portable, ...createApp({ page, ...rest, components: { Tasks, Task, ...rest.components } }) };
  }

  const board = {
    ...build({ source, ...options }),
    db,
    client,
    control,
    fetch: (request, env) => board.app.fetch(request, board.portable ? undefined : env),
    rename: (title, id = 1) => db.update(tasks).set({ title }).where(eq(tasks.id, id)).run(),
    /** Answers new requests from a fresh app, and returns the old one, whose streams are still open. */
    replace(changes: BoardOptions = {}) {
      const old = board.live;
      Object.assign(board, build({ source: sqlite(db, schema), ...options, ...changes }));
      return old;
    },
    deploy: (changes: BoardOptions = {}) => board.replace(changes).close(),
  };
  return board;
}

export async function serveBoard(options: BoardOptions = {}, file = undefined) {
  const board = createBoard(options, file);
  return Object.assign(board, await listen(board));
}

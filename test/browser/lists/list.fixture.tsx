import { action, toggle } from "hono-live";
import { z } from "zod";
import { createApp } from "../../support/app.tsx";
import { createDatabase, tasks } from "../../support/database.ts";
import { listen } from "../harness.ts";

/** A database, and a `Row` with both kinds of state and a field. `renders` has the title of each render. */
export function listParts(titles: string[], { only = undefined } = {}) {
  const { db, client, source } = createDatabase(titles);
  const renders: string[] = [];

  function Row({ task, open, count, suffix = "" }) {
    renders.push(task.title);
    return (
      <li id={`task-${task.id}`} data-open={String(open)}>
        <b>{task.title + suffix}</b>
        <button type="button" class="open" onClick={toggle(Row, "open")}>
          Open
        </button>
        <button type="button" class="count" onClick={Row.actions.add}>
          {count}
        </button>
        <input name="note" aria-label="Note" />
      </li>
    );
  }
  Row.subscribesTo = { task: { table: tasks, only } };
  Row.clientState = { open: z.boolean().default(false) };
  Row.state = { count: 0 };
  Row.actions = { add: action(Row, ({ props, set }) => set({ count: props.count + 1 })) };

  async function serve(page, { components = {}, ...options } = {}) {
    const made = createApp({ source, components: { Row, ...components }, page, ...options });
    return { ...made, ...(await listen(made.app)) };
  }

  return { db, sql: (text: string) => client.exec(text), client, source, renders, Row, serve };
}

/** Middleware that holds replies to one of the library's routes, after they are made, until they are let go. */
export function replyHolder(route: string) {
  let gate: Promise<void> | undefined;
  const holder = {
    held: 0,
    release() {},
    hold() {
      holder.held = 0;
      gate = new Promise((resolve) => {
        holder.release = () => {
          gate = undefined;
          resolve();
        };
      });
    },
    /** `early` holds the request instead, before it is read. */
    setup:
      (early = false) =>
      (app) =>
        app.use(`/_live/${route}`, async (_c, next) => {
          if (!early) await next();
          if (gate) holder.held++;
          await gate;
          if (early) await next();
        }),
  };
  return holder;
}

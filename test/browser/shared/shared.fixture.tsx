import { and, eq } from "drizzle-orm";
import { viewer } from "hono-live";
import { visit } from "hono-live/testing";
import { expect, onTestFinished } from "vitest";
import { createApp } from "../../support/app.tsx";
import { createDatabase, members, tasks } from "../../support/database.ts";

/** A database and a shared `Row`. `renders` has the title of each render, and `fetches` the viewer of each fetch. */
export function sharedParts(titles = ["a", "b"]) {
  const { db, client, source } = createDatabase(titles);
  const renders: string[] = [];
  const fetches: string[] = [];

  function Row({ task, mark = "" }) {
    renders.push(mark + task.title);
    return <p>{mark + task.title}</p>;
  }
  Row.subscribesTo = { task: tasks };
  Row.shared = true;

  function build(page, { components = {}, setup = undefined, ...options } = {}) {
    const made = createApp({
      source,
      components: { Row, ...components },
      page,
      setup(app) {
        app.use("/_live/fragments", (c, next) => {
          fetches.push(c.req.header("cookie")?.replace("viewer=", "") ?? "");
          return next();
        });
        setup?.(app);
      },
      ...options,
    });
    // Hands over the writes so far, which the first page would otherwise take to have come during its load.
    source.settle();
    async function visitAs(name: string, path = "/") {
      const opened = await visit(made.app, path, { headers: { cookie: `viewer=${name}` } });
      onTestFinished(() => opened.close());
      return opened;
    }
    return { ...made, visitAs };
  }

  return {
    db,
    source,
    Row,
    renders,
    fetches,
    build,
    sql: (text: string) => client.exec(text),
    task: (id: number) => db.select().from(tasks).where(eq(tasks.id, id)).get(),
    isMember: async (projectId: number) =>
      (await db.$count(members, and(eq(members.projectId, projectId), eq(members.userId, viewer().id)))) > 0,
  };
}

/** `await shows(page).toEqual(["a"])` waits for the page's paragraphs. */
export const shows = (page) =>
  expect.poll(() => [...page.document.querySelectorAll("p")].map((p) => p.textContent));

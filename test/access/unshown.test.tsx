import { action, inUrl } from "hono-live";
import { expect, test } from "vitest";
import { z } from "zod";
import { createApp } from "../support/app.tsx";
import { createDatabase, tasks } from "../support/database.ts";
import { sender } from "../support/wire.ts";

test.each(["refused", "deleted", "unanswered"])(
  "the first values of client state can't be read from an instance that is %s",
  async (why) => {
    const { db, source } = createDatabase(["Write"]);
    const task = db.select().from(tasks).get();
    const Editor = () => <p />;
    Editor.subscribesTo = { task: tasks };
    Editor.clientState = { draft: z.string(), tab: inUrl(z.string().default("")) };
    Editor.errorFallback = <p>Not now</p>;
    Editor.authorize = () => why === "unanswered" && Promise.reject(new Error("No answer"));
    const page = () => <Editor task={task} draft="private-draft" tab="private-tab" />;
    const client = sender(createApp({ source, components: { Editor }, page }).app);
    const { html, instances } = await client.load();
    if (why === "deleted") await db.delete(tasks);
    const seen = [html];
    for (const state of [undefined, {}, { draft: 7 }]) {
      const held = [{ id: instances[0].id, token: 0, client: state }];
      seen.push((await client.render(instances[0], { instances: held })).fragments[0].html);
    }
    for (const text of seen) expect(text).not.toContain("private-");
  },
);

test("a button that a failed render left in the page is no way to act on state that was never shown", async () => {
  const removed = [];
  let broken = true;
  function Document({ id }) {
    if (id === 2 && broken) throw new Error("Not found");
    return (
      <a href="/" onFocus={Document.actions.next} onClick={Document.actions.remove}>
        {id}
      </a>
    );
  }
  Document.state = { id: 1 };
  Document.actions = {
    next: action(Document, ({ set }) => set({ id: 2 })),
    remove: action(Document, ({ props }) => removed.push(props.id)),
  };
  const client = sender(createApp({ components: { Document }, page: () => <Document /> }).app);
  const [first] = (await client.load()).instances;
  const [renewed] = (await client.act(first, "next")).fragments;
  const [again] = (await client.render(renewed)).fragments;
  for (const held of [renewed, again]) await client.act(held, "remove");
  expect(removed).toEqual([]);
  broken = false;
  await client.act(renewed, "remove");
  expect(removed).toEqual([2]);
});

import { expect, test } from "vitest";
import { createApp } from "../support/app.tsx";
import { createDatabase, tasks } from "../support/database.ts";
import { sender } from "../support/wire.ts";

test("a server that has yet to hear of a commit reads afresh for a page whose stream is elsewhere", async () => {
  const { db, source } = createDatabase(["old"]);
  const Title = () => <p>{db.select().from(tasks).get()?.title}</p>;
  Title.shared = true;
  const deaf = { ...source, listen() {} };
  const browser = sender(createApp({ source: deaf, components: { Title }, page: () => <Title /> }).app);
  const [title] = (await browser.load()).instances;

  await db.update(tasks).set({ title: "new" });
  // Its own pages get what it remembers, and an update when it hears.
  expect((await browser.render(title)).html).toBe("<p>old</p>");
  const cursor = ["another", 1];
  expect(await browser.render(title, { cursor })).toMatchObject({ html: "<p>new</p>", cursor });
});

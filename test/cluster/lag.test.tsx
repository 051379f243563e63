import { expect, onTestFinished, test, vi } from "vitest";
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

test.each([false, true])(
  "it does so while the clock stands still, as under fake timers (shared: %s)",
  async (shared) => {
    const clock = vi.spyOn(performance, "now").mockReturnValue(1000);
    onTestFinished(() => clock.mockRestore());
    const { db, source } = createDatabase(["old"]);
    const Title = ({ task }) => <p>{task.title}</p>;
    Title.subscribesTo = { task: tasks };
    Title.shared = shared;
    const deaf = { ...source, listen() {} };
    const page = () => <Title task={db.select().from(tasks).get()} />;
    const browser = sender(createApp({ source: deaf, components: { Title }, page }).app);
    const [title] = (await browser.load()).instances;

    for (const [position, text] of ["first", "second"].entries()) {
      await db.update(tasks).set({ title: text });
      expect((await browser.render(title, { cursor: ["another", position] })).html).toBe(`<p>${text}</p>`);
    }
  },
);

import { action } from "hono-live";
import { form } from "hono-live/forms";
import { expect, test } from "vitest";
import { z } from "zod";
import { postForm } from "../../test/access/plain-form.fixture.ts";
import { createApp } from "../../test/support/app.tsx";
import { createDatabase, tasks } from "../../test/support/database.ts";
import { sender } from "../../test/support/wire.ts";
import { open } from "../testing/visit.fixture.ts";

test("a form in a shared component shows its errors to its sender alone, and is shared again once sent well", async () => {
  const { db, source } = createDatabase();
  let renders = 0;
  async function Wall() {
    renders++;
    const f = form(Wall.actions.add);
    return (
      <f.Form>
        <output>{await db.$count(tasks)}</output>
        <f.Field name="title" />
      </f.Form>
    );
  }
  Wall.shared = true;
  const title = z.string().refine((text) => text !== "bad", "Not that word");
  Wall.actions = { add: action(Wall, z.object({ title }), ({ params }) => db.insert(tasks).values(params)) };
  const { app, errors } = createApp({ source, components: { Wall }, page: () => <Wall /> });
  const [ann, bob] = [await open(app, "/"), await open(app, "/")];
  const counts = () => [ann, bob].map((page) => page.getByRole("status").textContent);
  const send = async (text) => {
    await ann.fill(ann.getByRole("textbox"), text);
    await ann.submit(ann.getByRole("textbox"));
  };

  await send("bad");
  await db.insert(tasks).values({ title: "Write" });
  await expect.poll(counts).toEqual(["1", "1"]);
  expect([ann, bob].map(({ html }) => html.includes("Not that word"))).toEqual([true, false]);
  const plain = await postForm(app, (await sender(app).load()).html, { title: "bad" });
  expect(await plain.text()).toMatch(/aria-invalid="true".*Not that word/s);

  await send("good");
  await expect.poll(counts).toEqual(["2", "2"]);
  await ann.idle();
  expect(ann.html).not.toContain("Not that word");
  renders = 0;
  await db.insert(tasks).values({ title: "Test" });
  await expect.poll(counts).toEqual(["3", "3"]);
  expect([renders, errors]).toEqual([1, []]);
});

test("the props of shared renders count towards the bound on what is remembered", async () => {
  let renders = 0;
  const Matches = ({ query }) => <p data-render={++renders}>{query.length}</p>;
  Matches.shared = true;
  const page = (c) => <Matches query={c.req.path.padEnd(1_000_000)} />;
  const client = sender(createApp({ components: { Matches }, page }).app);
  for (let index = 0; index < 20; index++) await client.load(`/${index}`);
  await client.load("/19");
  expect(renders).toBe(20);
  await client.load("/0");
  expect(renders).toBe(21);
});

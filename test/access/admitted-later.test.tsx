import { toggle } from "hono-live";
import { expect, test } from "vitest";
import { z } from "zod";
import { open, PATIENT } from "../../src/testing/visit.fixture.ts";
import { createApp } from "../support/app.tsx";
import { createDatabase, members } from "../support/database.ts";

test("an instance that is admitted later starts from its parent's first value, and keeps what the user chose", async () => {
  const { db, source } = createDatabase();
  const Panel = ({ open }) => (
    <button type="button" onClick={toggle(Panel, "open")}>
      {String(open)}
    </button>
  );
  Panel.clientState = { open: z.boolean().default(false) };
  Panel.authorize = async () => (await db.$count(members)) > 0;
  const page = await open(createApp({ source, components: { Panel }, page: () => <Panel open /> }).app, "/");
  const join = () => db.insert(members).values({ projectId: 1, userId: "ann" });
  await join();
  await page.click(await page.findByText("true", {}, PATIENT));
  expect(page.getByRole("button").textContent).toBe("false");
  await db.delete(members);
  await expect.poll(() => page.queryByRole("button")).toBeNull();
  await join();
  expect((await page.findByRole("button", {}, PATIENT)).textContent).toBe("false");
});

test("live.disconnect refuses what is not an id", () => {
  for (const viewer of [undefined, { id: 1 }])
    expect(() => createApp({}).live.disconnect(viewer)).toThrow("the viewer's id");
});

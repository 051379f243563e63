import { eq } from "drizzle-orm";
import { renderComponent } from "hono-live/testing";
import { expect, test } from "vitest";
import { visitAs } from "../app.fixture.ts";
import { db } from "../db/index.ts";
import { findUser } from "../db/queries.ts";
import { notifications, users } from "../db/schema.ts";
import { DESIGNER, ENGINEER, NEWCOMER } from "../db/seed.ts";
import { PersonCard } from "./people.tsx";

test.each([
  ["someone in their project", DESIGNER, true],
  ["a stranger", NEWCOMER, false],
  ["themselves", ENGINEER, false],
])("whether a person can be poked by %s", async (_, viewerId, expected) => {
  const card = await renderComponent(<PersonCard person={findUser(ENGINEER)} />, {
    viewer: findUser(viewerId),
  });
  expect(card.queryByText("Poke") !== null).toBe(expected);
});

test("pokes are counted and delivered, until the person turns them off", async () => {
  const page = await visitAs(DESIGNER, "/people");
  const card = page.getByLabelText("Test Engineer", { selector: "article" });
  const pokes = () => db.$count(notifications, eq(notifications.userId, ENGINEER));
  const before = await pokes();

  await page.click(card.querySelector("input"));
  await page.click(card.querySelector("button"));
  await page.click(card.querySelector("button"));
  expect(card.textContent).toContain("Poked 2×");
  expect(card.classList.contains("expanded")).toBe(true);

  await page.hide();
  db.update(users).set({ allowsPokes: false }).run();
  await page.click(card.querySelector("button"));
  expect(await pokes()).toBe(before + 2);
});

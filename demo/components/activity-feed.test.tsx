import { expect, test } from "vitest";
import { visitAs } from "../app.fixture.ts";
import { db } from "../db/index.ts";
import { activities } from "../db/schema.ts";
import { APP, DESIGNER, ENGINEER, NEWCOMER, WEBSITE } from "../db/seed.ts";

const lines = (page) => [...page.getByLabelText("Activity").children].map((line) => line.textContent);

test("scrolling loads older lines until there are none", async () => {
  const page = await visitAs(DESIGNER, "/activity");
  for (const length of [20, 40]) {
    expect(lines(page)).toHaveLength(length);
    await page.scrollTo(page.getByText("Show older"));
  }
  expect(lines(page)).toHaveLength(60);
  expect(page.queryByText("Show older")).toBeNull();
});

test("news arrives on top, from the viewer's own projects only", async () => {
  const page = await visitAs(DESIGNER, "/activity");
  await db.insert(activities).values([
    { projectId: WEBSITE, userId: ENGINEER, text: "shipped" },
    { projectId: APP, userId: ENGINEER, text: "kept a secret" },
  ]);
  await page.waitFor(() => expect(lines(page)[0]).toContain("Test Engineer shipped"));
  expect(page.html).not.toContain("kept a secret");
});

test("someone in no project gets the empty states", async () => {
  const page = await visitAs(NEWCOMER, "/activity");
  expect(page.html).toMatch(/No projects to count.*Nothing has happened yet/s);
});

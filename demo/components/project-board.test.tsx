import { eq } from "drizzle-orm";
import { expect, test } from "vitest";
import { taskNamed, visitAs } from "../app.fixture.ts";
import { db } from "../db/index.ts";
import { roleOf } from "../db/queries.ts";
import { members } from "../db/schema.ts";
import { DESIGNER, ENGINEER, NEWCOMER, WEBSITE } from "../db/seed.ts";

const BOARD = `/projects/${WEBSITE}`;

test("a search is kept in the URL, and read from it", async () => {
  const page = await visitAs(ENGINEER, BOARD);
  const shown = () => page.queryAllByLabelText(/^Done:/).length;
  await page.type(page.getByLabelText("Search tasks"), "FOOT");
  expect([shown(), page.url.search]).toEqual([1, "?q=FOOT"]);

  await page.goto(`${BOARD}?q=%25`);
  expect(page.html).toContain("No task matches");

  await page.type(page.getByLabelText("New task"), "<b>Ship</b> it\n");
  expect([shown(), page.url.search]).toEqual([5, ""]);
  expect(page.getByText("<b>Ship</b> it").children).toHaveLength(0);
});

test("a new project opens empty, and belongs to whoever started it", async () => {
  const page = await visitAs(NEWCOMER, "/projects");
  expect(page.html).toContain("No projects yet");
  await page.type(page.getByLabelText("Name"), "Garden\n");
  expect(page.url.pathname).toBe("/projects/4");
  expect(page.html).toMatch(/No tasks yet.*No messages yet/s);
  expect(roleOf(NEWCOMER, 4)).toBe("owner");
});

test("only the owner is offered the project's options and its members' buttons", async () => {
  const offered = async (userId: number) =>
    (await visitAs(userId, BOARD)).queryAllByLabelText(/^(Project options|Add|Remove)/, {
      selector: "button",
    }).length;
  expect(await offered(DESIGNER)).toBe(4);
  expect(await offered(ENGINEER)).toBe(0);
});

test("being added shows a project at once, and being removed takes it away", async () => {
  const owner = await visitAs(DESIGNER, BOARD);
  const newcomer = await visitAs(NEWCOMER, "/projects");

  await owner.click(owner.getByLabelText("Add Demo Newcomer"));
  await newcomer.click(await newcomer.findByLabelText("Open Sample website"));
  expect(newcomer.html).toContain("Choose a typeface");

  await owner.click(owner.getByLabelText("Remove Demo Newcomer"));
  await newcomer.waitFor(() => expect(newcomer.html).not.toContain("Choose a typeface"));
});

test.each([
  ["Add Demo Newcomer", (page) => page.getByLabelText("Add Demo Newcomer")],
  ["Delete project", (page) => page.getByText("Delete project")],
])("a former owner's stale page can't %s", async (_, button) => {
  const page = await visitAs(DESIGNER, BOARD);
  await page.hide();
  db.update(members).set({ role: "member" }).where(eq(members.userId, DESIGNER)).run();
  await page.click(button(page));
  expect(await db.$count(members, eq(members.projectId, WEBSITE))).toBe(3);
});

test("clearing finished tasks asks first, and leaves other projects alone", async () => {
  let answer = false;
  const page = await visitAs(DESIGNER, BOARD, { confirm: () => answer });
  await page.click(page.getByText("Clear finished tasks"));
  expect(taskNamed("Choose a typeface")).toBeDefined();

  answer = true;
  await page.click(page.getByText("Clear finished tasks"));
  await page.findByText("0 of 3 done");
  expect(taskNamed("Set up the release build")).toBeDefined();
});

test("deleting a project empties its members' pages", async () => {
  const owner = await visitAs(DESIGNER, BOARD);
  const member = await visitAs(ENGINEER, BOARD);
  await owner.click(owner.getByText("Delete project"));
  expect(owner.url.pathname).toBe("/projects");
  await member.waitFor(() => expect(member.queryByLabelText("New task")).toBeNull());
});

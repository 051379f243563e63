import { eq } from "drizzle-orm";
import { renderComponent } from "hono-live/testing";
import { expect, test } from "vitest";
import { taskNamed, visitAs } from "../app.fixture.ts";
import { db } from "../db/index.ts";
import { findUser } from "../db/queries.ts";
import { members, tasks } from "../db/schema.ts";
import { DESIGNER, ENGINEER, HANDBOOK, NEWCOMER, WRITER } from "../db/seed.ts";
import { TaskRow } from "./task-row.tsx";

const TITLE = "Sketch the sign-up flow";

const renderFor = (userId: number) =>
  renderComponent(<TaskRow task={taskNamed(TITLE)} open />, { viewer: findUser(userId) });

test("an open row shows the notes and the checklist", async () => {
  const { getByText, getByRole } = await renderFor(ENGINEER);
  expect(getByText(/Two steps at most/).tagName).toBe("P");
  expect(getByRole("list", { name: "Checklist" }).textContent).toContain("List the fields (done)");
});

test("only its assignee is told that it is theirs", async () => {
  expect((await renderFor(DESIGNER)).html).toContain("Yours");
  expect((await renderFor(ENGINEER)).html).not.toContain("Yours");
});

test("someone outside the project sees nothing", async () => {
  expect((await renderFor(NEWCOMER)).html).toBe("");
});

test("only its author and the project's owner are offered Delete", async () => {
  db.update(tasks).set({ authorId: WRITER }).run();
  const isOffered = async (userId: number) => !!(await renderFor(userId)).queryByLabelText("Delete");
  expect(await isOffered(DESIGNER)).toBe(true);
  expect(await isOffered(WRITER)).toBe(true);
  expect(await isOffered(ENGINEER)).toBe(false);
});

test("finishing someone's task ticks it on their page, and tells them", async () => {
  const designer = await visitAs(DESIGNER, "/projects/1");
  const engineer = await visitAs(ENGINEER, "/projects/1");

  await engineer.click(engineer.getByLabelText(`Done: ${TITLE}`));

  await designer.findByText("2 of 4 done");
  await designer.findByRole("link", { name: "Inbox 3 unread" });
  await designer.waitFor(() => expect(designer.getByLabelText(`Done: ${TITLE}`).checked).toBe(true));
});

test("a blank title is refused, and the old one stays", async () => {
  const page = await visitAs(ENGINEER, "/projects/1");
  await page.click(page.getByText(TITLE));
  await page.fill(page.getByLabelText("Title"), "  ");
  await page.click(page.getByText("Rename"));
  expect(page.getByRole("alert").textContent).toContain("Fill in");
  expect(taskNamed(TITLE)).toBeDefined();
});

test("a button from before the right was lost does nothing", async () => {
  const page = await visitAs(DESIGNER, "/projects/1");
  await page.click(page.getByText(TITLE));
  // A hidden page gets no updates, so it keeps the button.
  await page.hide();
  db.update(members).set({ role: "member" }).run();
  await page.click(page.getByLabelText("Delete"));
  expect(page.html).toContain("You are not allowed");
  expect(taskNamed(TITLE)).toBeDefined();
});

test("a task that moves to another project is out of its old members' reach", async () => {
  const page = await visitAs(ENGINEER, "/projects/1");
  await page.hide();
  db.update(tasks).set({ projectId: HANDBOOK }).where(eq(tasks.title, TITLE)).run();
  await page.click(page.getByLabelText(`Done: ${TITLE}`));
  expect(taskNamed(TITLE).done).toBe(false);
  await page.show();
  await page.waitFor(() => expect(page.queryByText(TITLE)).toBeNull());
});

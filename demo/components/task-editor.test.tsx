import { and, eq } from "drizzle-orm";
import { expect, test } from "vitest";
import { signedInAs, taskNamed, visitAs } from "../app.fixture.ts";
import { app } from "../app.tsx";
import { db } from "../db/index.ts";
import { members, tasks } from "../db/schema.ts";
import { APP, DESIGNER, ENGINEER, NEWCOMER, WEBSITE } from "../db/seed.ts";

const TITLE = "Sketch the sign-up flow";

const edit = (userId: number) => visitAs(userId, `/tasks/${taskNamed(TITLE).id}`);

test("saving an untouched form changes nothing", async () => {
  const before = taskNamed(TITLE);
  const page = await edit(ENGINEER);
  await page.click(page.getByText("Save"));
  expect(page.url.pathname).toBe("/projects/1");
  expect(taskNamed(TITLE)).toEqual(before);
});

test("someone who may not delete a task can't move it to a project where they could", async () => {
  const page = await edit(ENGINEER);
  await page.select(page.getByLabelText("Project"), "Sample mobile app");
  await page.select(page.getByLabelText("Assignee"), "Test Engineer");
  await page.click(page.getByText("Save"));
  expect(taskNamed(TITLE).projectId).toBe(WEBSITE);
  expect(page.html).toContain("Only its author or the project");
});

test("a task can't go to a project that its assignee is not in", async () => {
  await db.update(tasks).set({ authorId: ENGINEER });
  const page = await edit(ENGINEER);
  await page.select(page.getByLabelText("Project"), "Sample mobile app");
  await page.click(page.getByText("Save"));
  expect(page.getByLabelText("Assignee").getAttribute("aria-invalid")).toBe("true");

  await page.select(page.getByLabelText("Assignee"), "Test Engineer");
  await page.click(page.getByText("Save"));
  expect(taskNamed(TITLE)).toMatchObject({ projectId: APP, assigneeId: ENGINEER });
});

test("a task can't go to a project that the viewer has left", async () => {
  const page = await edit(ENGINEER);
  await page.select(page.getByLabelText("Project"), "Sample mobile app");
  await page.hide();
  await db.delete(members).where(and(eq(members.projectId, APP), eq(members.userId, ENGINEER)));
  await page.click(page.getByText("Save"));
  expect(page.html).toContain("Choose one of your projects");
  expect(taskNamed(TITLE).projectId).toBe(WEBSITE);
});

test("an attachment is a download, for the project's members only, until it is removed", async () => {
  const page = await edit(DESIGNER);
  const { pathname } = page.url;
  const download = (userId: number) => app.request(`${pathname}/attachment`, signedInAs(userId));
  const file = new File(["<h1>Hi</h1>"], "naïve.html", { type: "text/html" });
  await page.upload(page.getByLabelText("Attachment"), file);
  await page.click(page.getByText("Save"));

  const response = await download(ENGINEER);
  expect(await response.text()).toBe("<h1>Hi</h1>");
  expect(response.headers.get("content-type")).toBe("application/octet-stream");
  expect(decodeURIComponent(response.headers.get("content-disposition"))).toMatch(
    /^attachment.*naïve\.html$/,
  );
  expect((await download(NEWCOMER)).status).toBe(404);

  await page.goto(pathname);
  await page.click(page.getByLabelText("Remove attachment"));
  await page.click(page.getByText("Save"));
  expect((await download(ENGINEER)).status).toBe(404);
});

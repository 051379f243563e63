import { expect, onTestFinished, test, vi } from "vitest";
import { db } from "../../../demo/db/index.ts";
import { tasks } from "../../../demo/db/schema.ts";
import { DESIGNER, NEWCOMER } from "../../../demo/db/seed.ts";
import { idle } from "../harness.ts";
import { violations } from "../kit/axe.fixture.ts";
import { audit, button, go, openAs } from "./demo.fixture.ts";

// The two forms are audited in forms.test.ts.

test("a guest's pages pass axe-core", async () => {
  const page = await openAs(undefined, "/", { plain: true, expected: /status of 404/ });
  await audit(page);
  for (const pane of page.mainFrame().childFrames()) expect(await violations(pane)).toEqual([]);
  for (const path of ["/sign-in", "/nowhere", "/previews"]) {
    await page.goto(new URL(path, page.url()).href);
    await audit(page);
  }
}, 120_000);

test("a member's pages pass axe-core, with their dialogs and menus open too", async () => {
  await db.insert(tasks).values({ projectId: 1, title: "W".repeat(120), labels: ["urgent"] });
  const page = await openAs(DESIGNER, "/projects");
  await audit(page);
  await button(page, "New project").click();
  await audit(page);

  await go(page, "/projects/1");
  await button(page, /^Sketch/).click();
  await button(page, "Rename").waitFor();
  await button(page, "Project options").click();
  await audit(page);
  await page.keyboard.press("Escape");
  await button(page, "Members").click();
  await audit(page);

  await go(page, "/inbox");
  await audit(page);

  await go(page, "/people");
  const card = page.getByRole("article", { name: "Test Engineer" });
  await button(card, "Poke").click();
  await card.getByText("Poked 1×").waitFor();
  const border = () => card.evaluate((element) => getComputedStyle(element).borderColor);
  const collapsed = await border();
  await card.getByLabel("Details").check();
  await card.getByRole("link", { name: "engineer@example.com" }).waitFor();
  expect(await border()).not.toBe(collapsed);
  await audit(page);
}, 120_000);

test("the activity page loads its statistics late, ticks, and grows as it is scrolled", async () => {
  const { promise, resolve } = deferred();
  const before = (page) => page.route(/_live\/(?!assets)/, (route) => promise.then(() => route.continue()));
  const page = await openAs(DESIGNER, "/activity", { plain: true, routes: true, before });
  await page.getByText("Counting tasks…").waitFor();
  resolve();
  await page.getByRole("row", { name: "Sample website 3 1" }).waitFor();
  await audit(page);

  const clock = () => page.locator("main time").first().textContent();
  const first = await clock();
  await expect.poll(clock).not.toBe(first);

  const lines = page.locator("[aria-label=Activity] > li");
  expect(await lines.count()).toBe(20);
  await page.keyboard.press("End");
  await expect.poll(() => lines.count()).toBe(40);
}, 90_000);

test("a page says when it is offline, and catches up afterwards", async () => {
  const page = await openAs(NEWCOMER, "/inbox", { expected: /net::ERR_/ });
  await page.getByText("Nothing here yet").waitFor();
  await page.context().setOffline(true);
  await page.getByText("You are offline").waitFor();
  await audit(page);

  db.run("insert into notifications (user_id, sender_id, text) values (4, 1, 'said hello')");
  await page.context().setOffline(false);
  await page.getByText("said hello").waitFor();
  await page.getByText("You are offline").waitFor({ state: "hidden" });
}, 60_000);

test("a failing query shows a panel's fallback, or an error page", async () => {
  const logged = vi.spyOn(console, "error").mockImplementation(() => {});
  db.run("alter table tasks rename to lost");
  onTestFinished(() => {
    db.run("alter table lost rename to tasks");
    logged.mockRestore();
  });
  const page = await openAs(DESIGNER, "/activity", { expected: /status of 500|no such table/ });
  await page.getByText("The statistics could not be loaded").waitFor();
  await idle(page);
  await audit(page);

  await page.goto(new URL("/tasks/1", page.url()).href);
  await page.getByRole("heading", { name: "Something went wrong" }).waitFor();
  expect(await page.content()).not.toContain("no such table");
  expect(String(logged.mock.calls)).toContain("no such table");
}, 60_000);

function deferred() {
  let resolve: () => void;
  const promise = new Promise<void>((done) => {
    resolve = done;
  });
  return { promise, resolve };
}

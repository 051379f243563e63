import { renderComponent } from "hono-live/testing";
import { expect, test } from "vitest";
import { visitAs } from "../app.fixture.ts";
import { db } from "../db/index.ts";
import { findUser } from "../db/queries.ts";
import { notifications } from "../db/schema.ts";
import { DESIGNER, ENGINEER, NEWCOMER } from "../db/seed.ts";
import { InboxRow, UnreadCount } from "./inbox.tsx";

const countFor = async (userId: number) =>
  (await renderComponent(<UnreadCount />, { viewer: findUser(userId) })).container.textContent;

test("the count is each viewer's own, and absent at zero", async () => {
  expect(await countFor(DESIGNER)).toBe("2 unread");
  expect(await countFor(ENGINEER)).toBe("1 unread");
  expect(await countFor(NEWCOMER)).toBe("");
});

test("a notification is for its recipient alone", async () => {
  const row = <InboxRow notification={db.select().from(notifications).get()} />;
  expect((await renderComponent(row, { viewer: findUser(DESIGNER) })).html).toContain("Sample handbook");
  expect((await renderComponent(row, { viewer: findUser(ENGINEER) })).html).toBe("");
});

test("a plain insert lands on top, and reading it lowers the count", async () => {
  const page = await visitAs(DESIGNER, "/inbox");
  await db.insert(notifications).values({ userId: DESIGNER, senderId: ENGINEER, text: "waved" });
  await page.waitFor(() => expect(page.getAllByRole("listitem")[0].textContent).toContain("waved"));
  await page.findByRole("link", { name: "Inbox 3 unread" });

  await page.click(page.getAllByText("Mark as read")[0]);
  await page.findByRole("link", { name: "Inbox 2 unread" });
});

test("marking all as read leaves other people's unread", async () => {
  const page = await visitAs(DESIGNER, "/inbox");
  await page.click(page.getByText("Mark all as read"));
  await page.waitFor(() => expect(page.queryAllByText("Mark as read")).toEqual([]));
  expect(await countFor(ENGINEER)).toBe("1 unread");
});

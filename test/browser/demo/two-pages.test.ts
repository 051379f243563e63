import { expect, test } from "vitest";
import { DESIGNER, ENGINEER } from "../../../demo/db/seed.ts";
import { idle, texts } from "../harness.ts";
import { button, openAs } from "./demo.fixture.ts";

test("two people see each other's updates, inserts and deletes, each as themselves", async () => {
  const owner = await openAs(DESIGNER, "/projects/1");
  const member = await openAs(ENGINEER, "/projects/1");
  const yours = (page) => texts(page, "li:has-text('Yours') button > span:first-child");
  await yours(owner).toEqual(["Choose a typeface", "Sketch the sign-up flow"]);
  await yours(member).toEqual(["Fix the broken footer links"]);

  // Client state is one page's own, and so is a draft.
  await button(member, /^Write the pricing page/).click();
  await member.getByLabel("Title").fill("Write the pri");
  expect(await owner.getByLabel("Title").count()).toBe(0);

  await owner.getByLabel("Done: Write the pricing page").check();
  await member.getByLabel("Done: Write the pricing page").and(member.locator(":checked")).waitFor();
  await member.getByText("2 of 4 done").waitFor();

  await owner.getByLabel("New task").fill("Order stickers");
  await owner.keyboard.press("Enter");
  await member.getByText("Order stickers").waitFor();
  await expect.poll(() => owner.getByLabel("New task").inputValue()).toBe("");

  // The draft kept its focus through all that.
  await member.keyboard.type("ce list");
  await member.keyboard.press("Enter");
  await button(owner, /^Write the price list/).click();

  await button(owner, "Delete").waitFor();
  expect(await button(member, "Delete").count()).toBe(0);
  await button(owner, "Delete").click();
  await member.getByText("Write the price list").waitFor({ state: "detached" });

  const gone = member.getByText("This project is no longer here");
  expect(await gone.isVisible()).toBe(false);
  await button(owner, "Members").click();
  await button(owner, "Remove Test Engineer").click();
  await gone.waitFor();
  await member.getByRole("link", { name: "Your projects" }).waitFor();
  expect(await member.content()).not.toContain("Order stickers");
}, 90_000);

test("the first page's panes are two people, side by side, who stay themselves as they move about", async () => {
  const page = await openAs(undefined, "/", { plain: true, viewport: { width: 1280, height: 800 } });
  const [left, right] = page.mainFrame().childFrames();
  const boxes = await Promise.all((await page.locator("iframe").all()).map((pane) => pane.boundingBox()));
  expect(boxes[1].y).toBe(boxes[0].y);
  await left.getByText("2 online").waitFor();

  await left.getByLabel("Done: Fix the broken footer links").check();
  await right.getByRole("link", { name: "Inbox 2 unread" }).click();
  await right.getByText("finished “Fix the broken footer links”").waitFor();
  await left.getByText("1 online").waitFor();

  await left.getByLabel("Search tasks").fill("sketch");
  await texts(left, "[aria-label=Tasks] button > span:first-child").toEqual(["Sketch the sign-up flow"]);
  await button(left, /^Sketch/).click();
  await left.getByRole("link", { name: "Edit" }).click();
  await left.getByLabel("Assignee").selectOption("Test Engineer");
  await idle(left);
  await button(left, "Save").click();
  await right.getByText("Sample Designer gave you “Sketch the sign-up flow”").waitFor();
  await left.waitForURL("**/projects/1?as=1");

  await button(right, "Account: Test Engineer").click();
  await right.getByRole("menuitem", { name: "Sign out" }).click();
  await button(right, /Demo Newcomer/).click();
  await right.getByText("No projects yet").waitFor();
  expect(await page.context().cookies()).toEqual([]);
}, 90_000);

test("the board works from the keyboard alone", async () => {
  const page = await openAs(DESIGNER, "/projects/1");
  const { keyboard } = page;
  async function tabTo(target) {
    await target.waitFor();
    for (
      let presses = 0;
      !(await target.evaluate((element) => element.matches(":focus-visible")));
      presses++
    ) {
      expect(presses).toBeLessThan(15);
      await keyboard.press("Tab");
    }
  }
  await tabTo(page.getByLabel("Done: Choose a typeface"));
  await keyboard.press("Space");
  await page.getByText("0 of 4 done").waitFor();
  await keyboard.press("Tab");
  await keyboard.press("Enter");
  await tabTo(button(page, "Delete"));
  await keyboard.press("Enter");
  await page.getByText("0 of 3 done").waitFor();
  await tabTo(page.getByLabel("Message", { exact: true }));
  await keyboard.type("No mouse\n");
  await page.getByRole("log").getByText("No mouse").waitFor();
}, 60_000);

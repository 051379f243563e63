import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { taskNamed } from "../../../demo/app.fixture.ts";
import { attachmentName, findUser } from "../../../demo/db/queries.ts";
import { DESIGNER } from "../../../demo/db/seed.ts";
import { audit, button, openAs } from "./demo.fixture.ts";

// axe-core needs JavaScript, so to audit a plain post it is the page's own scripts that are emptied.
const withoutScripts = (page) =>
  page.route("**/*.js", (route) => route.fulfill({ contentType: "text/javascript", body: "" }));

const invalid = (page) =>
  expect.poll(() => page.locator("[aria-invalid=true]").evaluateAll((all) => all.map(({ name }) => name)));

// From disk, since Playwright is slow to hand a page a large buffer.
function attach(page, name: string, bytes: number) {
  const folder = mkdtempSync(join(tmpdir(), "hono-live-upload-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, name), Buffer.alloc(bytes, "a"));
  return page.getByLabel("Attachment", { exact: true }).setInputFiles(join(folder, name));
}

describe.each([
  ["on", true],
  ["off", false],
])("with JavaScript %s", { timeout: 90_000 }, (_, javaScriptEnabled) => {
  const options = { javaScriptEnabled, expected: /status of 422/ };

  test("the task editor keeps what was entered through errors, then saves all of it", async () => {
    const page = await openAs(DESIGNER, "/tasks/2", options);
    if (javaScriptEnabled) await audit(page);
    await page.getByLabel("Notes").fill("One\nTwo");
    await page.getByLabel("Due date").fill("2031-03-30");
    await page.getByLabel("Urgent").check();
    await page.getByLabel("Done").last().check();
    await attach(page, "large.txt", 2_000_001);
    await page.getByLabel("Title").fill(" ");
    await button(page, "Save").click();
    await invalid(page).toEqual(["title", "attachment"]);
    if (javaScriptEnabled) await audit(page);

    await attach(page, "flow.txt", 10);
    if (javaScriptEnabled) {
      await button(page, "Add a step").click();
      await page.getByLabel("Step").nth(2).fill("Ask for comments");
    }
    await page.getByLabel("Title").fill("Draw the flow");
    await page.keyboard.press("Enter");
    await page.getByText("Due Mar 30").waitFor();
    expect(taskNamed("Draw the flow")).toMatchObject({
      notes: "One\nTwo",
      dueOn: "2031-03-30",
      labels: ["design", "urgent"],
      checklist: [
        { id: "a", text: "List the fields", done: true },
        { id: "b", text: "Draw the error states", done: true },
        ...(javaScriptEnabled ? [{ text: "Ask for comments", done: false }] : []),
      ],
    });
    expect(attachmentName(2)).toBe("flow.txt");
  });

  test("the profile form puts a taken address on its field, then saves", async () => {
    const page = await openAs(DESIGNER, "/profile", options);
    if (javaScriptEnabled) await audit(page);
    await page.getByLabel("Time zone").selectOption("Asia/Tokyo");
    await page.getByLabel("poke me").uncheck();
    await page.getByLabel("Email").fill("Engineer@example.com");
    await button(page, "Save").click();
    await invalid(page).toEqual(["email"]);
    await page.getByRole("link", { name: "Someone else has that address" }).waitFor();
    if (javaScriptEnabled) await audit(page);

    await page.getByLabel("Email").fill("new@example.com");
    await button(page, "Save").click();
    await page.getByText("Profile saved").waitFor();
    expect(findUser(DESIGNER)).toMatchObject({
      email: "new@example.com",
      timeZone: "Asia/Tokyo",
      allowsPokes: false,
    });
  });
});

test.each([
  ["/tasks/2", "Title"],
  ["/profile", "Name"],
])(
  "the error page of a plain post to %s passes axe-core",
  async (path, label) => {
    const page = await openAs(DESIGNER, path, {
      plain: true,
      routes: true,
      before: withoutScripts,
      expected: /status of 422/,
    });
    await page.getByLabel(label).fill(" ");
    await Promise.all([page.waitForEvent("load"), button(page, "Save").click()]);
    await invalid(page).toEqual([label.toLowerCase()]);
    await audit(page);
  },
  60_000,
);

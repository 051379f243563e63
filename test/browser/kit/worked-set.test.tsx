import { expect, test } from "vitest";
import * as ui from "../../../demo/ui/index.ts";
import { scenarios } from "../../../demo/ui/previews.tsx";
import { violations } from "./axe.fixture.ts";
import { focused, openThemed } from "./themed.fixture.tsx";

const { Alert, Button, DataTable, NavBar, NavLink } = ui;

const all = Object.values(scenarios).flatMap((group) => Object.values(group));

test("every component passes axe-core, light and dark, closed and open, and fits a phone", async () => {
  const { page } = await openThemed({
    page: () => [<h1>Sample page</h1>, all.map((Scenario) => <div class="p-4">{<Scenario />}</div>)],
  });
  // The two navigation bars are for two different pages.
  const rules = { "landmark-unique": { enabled: false } };
  for (const colorScheme of ["light", "dark"]) {
    await page.emulateMedia({ colorScheme, reducedMotion: "reduce" });
    expect(await violations(page, { rules })).toEqual([]);
    for (const trigger of await page.locator("[aria-haspopup]").all()) {
      await trigger.click();
      expect(await violations(page, { within: "dialog[open], :popover-open" })).toEqual([]);
      await page.keyboard.press("Escape");
    }
  }
  await page.setViewportSize({ width: 320, height: 640 });
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(320);
}, 90_000);

test("a dialog takes focus, keeps it, and gives it back however it is closed", async () => {
  const { page } = await openThemed({ page: () => [<scenarios.Dialog.confirm />, <Button>After</Button>] });
  const press = (key) => page.keyboard.press(key);
  await press("Tab");
  for (const close of [() => press("Escape"), () => press("Enter"), () => page.mouse.click(5, 400)]) {
    await press("Enter");
    await page.getByRole("dialog", { name: "Delete this project?" }).waitFor();
    await focused(page).toBe("Keep it");
    await page.getByText("After").evaluate((button) => button.focus());
    await focused(page).toBe("Keep it");
    await close();
    await focused(page).toBe("Delete project");
    expect(await page.getByRole("dialog").count()).toBe(0);
  }
});

test("a dialog opens in a browser that has no commandfor", async () => {
  const before = (page) =>
    page.addInitScript(() => {
      delete HTMLButtonElement.prototype.commandForElement;
      addEventListener("command", (event) => event.preventDefault(), true);
    });
  const { page } = await openThemed({ page: scenarios.Dialog.confirm }, { before });
  await page.getByText("Delete project").click();
  await focused(page).toBe("Keep it");
});

test("a dropdown follows the keys of a menu, and closes on Escape, Tab, a choice or an outside click", async () => {
  const { page } = await openThemed({ page: () => [<scenarios.Dropdown.menu />, <Button>After</Button>] });
  const steps = [
    ["Tab", "Options", false],
    ["Enter", "Rename", true],
    ["ArrowDown", "Show on the board", true],
    ["End", "Delete", true],
    ["ArrowDown", "Rename", true],
    ["ArrowUp", "Delete", true],
    ["Home", "Rename", true],
    ["D", "Delete", true],
    ["Escape", "Options", false],
    ["ArrowUp", "Delete", true],
    ["s", "Show on the board", true],
    ["Space", "Options", false],
    ["ArrowDown", "Rename", true],
    ["Tab", "After", false],
  ];
  const menu = page.getByRole("menu", { name: "Options" });
  for (const [key, name, open] of steps) {
    await page.keyboard.press(key);
    await focused(page).toBe(name);
    expect(await menu.isVisible(), key).toBe(open);
  }
  expect(page.url()).toMatch(/#board$/);

  await page.getByText("Options").click();
  const [trigger, box] = [await page.getByText("Options").boundingBox(), await menu.boundingBox()];
  expect(box.x).toBe(trigger.x);
  expect(box.y).toBeGreaterThan(trigger.y + trigger.height);
  await page.mouse.click(600, 400);
  await menu.waitFor({ state: "hidden" });
});

test("an alert dismisses itself, waits while it has focus, and can be dismissed by key", async () => {
  const { page } = await openThemed(
    {
      page: () => [
        <Alert dismissAfter={600_000}>Held</Alert>,
        <Alert dismissible>Lasting</Alert>,
        <Alert dismissAfter={600_000}>Brief</Alert>,
      ],
    },
    { before: (page) => page.clock.install() },
  );
  const shown = () => page.getByRole("status").allTextContents();
  await page.keyboard.press("Tab");
  expect(await shown()).toEqual(["Held", "Lasting", "Brief"]);
  await page.clock.fastForward(600_000);
  expect(await shown()).toEqual(["Held", "Lasting"]);
  await page.keyboard.press("Tab");
  await page.keyboard.press("Enter");
  expect(await shown()).toEqual(["Held"]);
  await page.clock.fastForward(600_000);
  expect(await shown()).toEqual([]);
});

test("the navigation bar marks the page's link, and the keyboard reaches the menu and scrolls a wide table", async () => {
  const columns = [{ header: "Title", cell: (title) => title }];
  const { page } = await openThemed(
    {
      page: () => [
        <NavBar brand="Brand" user={{ name: "Sample User" }}>
          {["/", "/board", "/boards"].map((href) => (
            <NavLink href={href}>{href}</NavLink>
          ))}
        </NavBar>,
        <DataTable label="Wide" columns={columns} rows={["wide ".repeat(100)]} />,
      ],
    },
    { path: "/boards/7" },
  );
  expect(await page.locator("[aria-current=page]").allTextContents()).toEqual(["/boards"]);
  for (const name of ["Brand", "/", "/board", "/boards"]) {
    await page.keyboard.press("Tab");
    await focused(page).toBe(name);
  }
  await page.keyboard.press("Tab");
  await page.keyboard.press("Enter");
  await page.getByRole("menu", { name: "Account: Sample User", exact: true }).waitFor();
  await focused(page).toBe("Sign out");
  await page.keyboard.press("Tab");
  await page.keyboard.press("ArrowRight");
  await expect.poll(() => page.getByRole("region").evaluate((table) => table.scrollLeft)).toBeGreaterThan(0);
});

import { expect, test, vi } from "vitest";
import { createApp } from "../../test/support/app.tsx";
import { open } from "./visit.fixture.ts";

const menu = () => (
  <>
    <button type="button" popovertarget="menu">
      Menu
    </button>
    <div id="menu" popover="auto">
      Inside
    </div>
    <p>Outside</p>
  </>
);

// First in its file, so that nothing has loaded happy-dom by a visit.
test("a first page that opens under fake timers can close", async () => {
  vi.useFakeTimers();
  const page = await open(createApp({ page: menu }).app, "/");
  await page.close().finally(() => vi.useRealTimers());
  expect(() => page.html).toThrow(/closed/);
});

test("a popover opens by its button or a script, and closes on an outside click or Escape", async () => {
  const page = await open(createApp({ page: menu }).app, "/");
  const popover = page.getByText("Inside");
  const states: string[] = [];
  popover.addEventListener("toggle", ({ newState }) => states.push(newState));

  await page.click(page.getByText("Menu"));
  await page.click(popover);
  expect(popover.matches(":popover-open")).toBe(true);
  await page.click(page.getByText("Outside"));
  expect(popover.matches(":popover-open")).toBe(false);
  popover.showPopover();
  await page.press(popover, "Escape");
  popover.hidePopover();
  expect(states).toEqual(["open", "closed", "open", "closed"]);
});

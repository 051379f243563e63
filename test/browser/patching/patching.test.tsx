import { action } from "hono-live";
import { expect, test } from "vitest";
import { idle } from "../harness.ts";
import { patchingCases } from "./cases.fixture.ts";
import { inChromium } from "./chromium.fixture.ts";
import { stage } from "./stage.fixture.tsx";

const visit = inChromium();

patchingCases(visit);

// Only Chromium's own protocol can drive an input method.
test.each(["input", "textarea"])(
  "a composition in an %s outlasts patches, and its Enter runs no action",
  async (Tag) => {
    let runs = 0;
    function Box({ value, last }) {
      const rows = [
        <Tag key="box" value={value} onKeyDown={Box.actions.send.key("Enter")} />,
        <p key="a" />,
        <p key="b" />,
      ];
      return <div>{last ? [...rows.slice(1), rows[0]] : rows}</div>;
    }
    Box.actions = { send: action(Box, () => runs++) };
    const { page, show } = await stage(visit, <Box value="" />, { components: { Box } });
    const session = await page.context().newCDPSession(page);
    const compose = (text: string) =>
      session.send("Input.imeSetComposition", {
        text,
        selectionStart: text.length,
        selectionEnd: text.length,
      });
    await page.focus(Tag);
    await compose("に");
    await show(<Box value="theirs" last />);
    await compose("にほん");
    await session.send("Input.dispatchKeyEvent", {
      type: "rawKeyDown",
      key: "Enter",
      windowsVirtualKeyCode: 229,
    });
    await session.send("Input.insertText", { text: "日本" });
    await idle(page);
    expect([await page.inputValue(Tag), runs]).toEqual(["日本", 0]);
    await page.keyboard.press("Enter");
    await expect.poll(() => runs).toBe(1);
  },
);

test("the console names a root that the parser ends early", async () => {
  const { page, show } = await stage(visit, <p />);
  const warning = page.waitForEvent("console", (message) => message.type() === "warning");
  await show(<p children={<div />} />);
  expect((await warning).text()).toMatch(/holds a tag that HTML forbids/);
});

test("without moveBefore, a reorder still leaves focus where it was", async () => {
  const list = (names: string) => (
    <div>
      {[...names].map((name) => (
        <button type="button" id={name}>
          {name}
        </button>
      ))}
    </div>
  );
  const { page, show } = await stage(visit, list("abc"));
  await page.evaluate(() => delete Element.prototype.moveBefore);
  await page.focus("#a");
  await show(list("bca"));
  expect(await page.evaluate(() => [document.body.textContent, document.activeElement.id])).toEqual([
    "bca",
    "a",
  ]);
});

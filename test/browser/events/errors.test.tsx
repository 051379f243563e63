import { ActionError, action, every } from "hono-live";
import { afterEach, expect, test, vi } from "vitest";
import { z } from "zod";
import { idle, text, texts } from "../harness.ts";
import { clickAtOnce, stage, TOAST } from "./stage.fixture.ts";

afterEach(() => vi.unstubAllEnvs());

const MESSAGE = "That name is <b>taken</b>.";

function Failing() {
  const { refuse, crash, refine, badSet } = Failing.actions;
  return (
    <div id="root">
      <button type="button" id="refuse" onClick={refuse} />
      <button type="button" id="crash" onClick={crash} />
      <button type="button" id="refine" onClick={refine} />
      <button type="button" id="badSet" onClick={badSet} />
      <dialog id="front">
        <h2>Rename</h2>
        <form onSubmit={refuse}>
          <input name="name" aria-label="Name" /> <button type="submit">Save</button>
        </form>
      </dialog>
      <dialog id="behind">Settings</dialog>
    </div>
  );
}
const fail = () => {
  throw new Error("password hunter2");
};
Failing.clientState = { hunter2: z.number().default(0) };
Failing.actions = {
  refuse: action(Failing, () => {
    throw new ActionError(MESSAGE, { field: "name" });
  }),
  crash: action(Failing, fail),
  refine: action(Failing, z.object({}).refine(fail), () => {}),
  badSet: action(Failing, ({ set }) => set({ hunter2: "text" })),
};

const failing = () => stage({ components: { Failing }, page: () => <Failing /> });

test("an ActionError is shown as text and announced, also above modal dialogs", async () => {
  const { page, errors } = await failing();
  const cdp = await page.context().newCDPSession(page);
  const expectShown = async () => {
    await idle(page);
    await texts(page, TOAST).toEqual([MESSAGE]);
    const onTop = await page.$eval(TOAST, (toast) => {
      const { x, y, width, height } = toast.getBoundingClientRect();
      return (
        document.elementFromPoint(x + width / 2, y + height / 2) === toast && getComputedStyle(toast).color
      );
    });
    expect(onTop).toBe("rgb(255, 255, 255)");
    const { nodes } = await cdp.send("Accessibility.getFullAXTree");
    expect(nodes.filter(({ role, ignored }) => role?.value === "alert" && !ignored)).toHaveLength(1);
  };
  await page.click("#refuse");
  await expectShown();
  await page.evaluate(() => {
    for (const id of ["behind", "front"]) document.getElementById(id).showModal();
  });
  await page.click("[type=submit]");
  await expectShown();
  expect(await page.locator("[name=name]:focus").count()).toBe(1);
  await page.click(TOAST);
  await texts(page, TOAST).toEqual([]);
  expect(errors).toEqual([]);
});

test("a live:error listener that cancels the event takes over", async () => {
  const { page } = await failing();
  await page.$eval("#root", (root) =>
    root.addEventListener("live:error", (event) => {
      event.preventDefault();
      window.heard = { from: event.target.id, ...event.detail };
    }),
  );
  await page.click("#refuse");
  await idle(page);
  expect(await page.evaluate(() => heard)).toEqual({
    from: "refuse",
    kind: "action",
    message: MESSAGE,
    errors: [{ message: MESSAGE, field: "name" }],
  });
  await texts(page, TOAST).toEqual([]);
});

test.each(["production", "development"])(
  "any other error goes to onError, and shows only in development (%s)",
  async (mode) => {
    vi.stubEnv("NODE_ENV", mode);
    const { page, errors } = await failing();
    for (const id of ["crash", "refine", "badSet"]) {
      const reply = page.waitForResponse("**/action");
      await clickAtOnce(page, `#${id}`);
      const { fragments, ...rest } = await (await reply).json();
      expect(JSON.stringify(rest).includes("hunter2")).toBe(mode === "development");
      expect(JSON.stringify(fragments)).not.toMatch(/password|set\(\)/);
      await text(page, TOAST).toMatch(mode === "production" ? /^Something went wrong/ : /hunter2/);
      expect(errors.splice(0).map(String)).toEqual([expect.stringContaining("hunter2")]);
    }
  },
);

test("a timer whose action keeps crashing doesn't keep telling the user", async () => {
  const Poll = () => <p {...every(20, Poll.actions.poll)} />;
  Poll.actions = { poll: action(Poll, fail) };
  const { page, errors } = await stage({ components: { Poll }, page: () => <Poll /> }, { plain: true });
  await expect.poll(() => errors.length).toBeGreaterThan(2);
  expect(await page.locator(TOAST).count()).toBe(0);
});

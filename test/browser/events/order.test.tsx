import { ActionError, action, on } from "hono-live";
import { expect, test } from "vitest";
import { z } from "zod";
import { idle, text } from "../harness.ts";
import { attribute, clickAtOnce, latch, stage } from "./stage.fixture.ts";

test("one instance's actions run in order and mark their elements busy, while another instance's don't wait", async () => {
  const slow = latch();
  const Log = ({ id, log }) => (
    <p id={id}>
      {["slow", "quick"].map((word) => (
        <button type="button" class={word} onClick={Log.actions.add.with({ word })} />
      ))}
      <output>{log.join()}</output>
    </p>
  );
  Log.state = { log: [] };
  Log.actions = {
    add: action(Log, z.object({ word: z.string() }), async ({ props, params, set }) => {
      if (params.word === "slow") await slow.wait();
      set({ log: [...props.log, params.word] });
    }),
  };
  const { page, sent } = await stage({ components: { Log }, page: () => [<Log id="a" />, <Log id="b" />] });
  await clickAtOnce(page, "#a .slow", "#a .quick", "#b .quick");
  await text(page, "#b output").toBe("quick");
  expect(await page.textContent("#a output")).toBe("");
  expect(await page.locator("#a [aria-busy=true]").count()).toBe(2);
  await attribute(page, "#b .quick", "aria-busy").toBe(null);
  slow.release();
  await idle(page);
  expect(await page.textContent("#a output")).toBe("slow,quick");
  expect(await page.locator("[aria-busy]").count()).toBe(0);
  // Each reply carried its fragment.
  expect(sent).toEqual({ action: 3, fragments: 0 });
});

test("emit fires after the patch, a parent can act on it, and a failed action emits nothing", async () => {
  const Child = ({ saved }) =>
    saved < 2 && (
      <p>
        <button type="button" id="save" onClick={Child.actions.save} />
        <button type="button" id="fail" onClick={Child.actions.fail} />
        <output>{saved}</output>
      </p>
    );
  Child.state = { saved: 0 };
  Child.actions = {
    save: action(Child, ({ props, set, emit }) => {
      emit("saved", { times: props.saved + 1 });
      set({ saved: props.saved + 1 });
    }),
    fail: action(Child, ({ set, emit }) => {
      emit("saved", { times: -1 });
      set({ saved: -1 });
      throw new ActionError("No.");
    }),
  };
  const Parent = ({ heard }) => (
    <div {...on("saved", Parent.actions.hear)}>
      <h1>{heard.join()}</h1>
      <Child />
    </div>
  );
  Parent.state = { heard: [] };
  Parent.actions = {
    hear: action(Parent, ({ props, event, set }) => set({ heard: [...props.heard, event.detail.times] })),
  };
  const { page } = await stage({ components: { Parent, Child }, page: () => <Parent /> });
  await page.evaluate(() => {
    window.shown = [];
    addEventListener("saved", ({ target }) =>
      shown.push(target.querySelector("output")?.textContent ?? "gone"),
    );
  });
  await clickAtOnce(page, "#fail", "#save", "#save");
  await text(page, "h1").toBe("1,2");
  expect(await page.evaluate(() => shown)).toEqual(["1", "gone"]);
});

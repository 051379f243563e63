import { action, assign, inUrl, local, textOf } from "hono-live";
import { expect, test } from "vitest";
import { z } from "zod";
import { clickAtOnce, stage } from "../events/stage.fixture.ts";
import { idle } from "../harness.ts";

test.each(["rendered", "local"])(
  "a queued action sees the client state of its click, and what the actions before it set (%s)",
  async (kind) => {
    const removed = [];
    const Picker = ({ picked, count }) => (
      <div>
        {["a", "b", "c"].map((id) => (
          <button type="button" id={id} onClick={assign(Picker, { picked: id })} />
        ))}
        <button type="button" id="remove" onClick={Picker.actions.remove} />
        {kind === "local" ? <h1 {...textOf(Picker, "picked")} /> : <h1>{picked}</h1>}
        <h2>{count}</h2>
      </div>
    );
    const picked = z.string().default("");
    Picker.clientState = { picked: kind === "local" ? local(picked) : picked, count: z.number().default(0) };
    Picker.actions = {
      remove: action(Picker, ({ props, set }) => {
        removed.push(props.picked);
        set({ count: props.count + 1 });
      }),
    };
    const { page } = await stage({ components: { Picker }, page: () => <Picker /> });
    await clickAtOnce(page, "#a", "#remove", "#b", "#remove", "#c");
    await idle(page);
    expect(removed).toEqual(["a", "b"]);
    expect(await page.locator("h1, h2").allTextContents()).toEqual(["c", "2"]);
  },
);

test("a reply for an instance that a script has navigated away from leaves the new URL alone", async () => {
  const Pager = () => <button type="button" onClick={Pager.actions.next} />;
  Pager.clientState = { page: inUrl(z.number().default(1)) };
  Pager.actions = { next: action(Pager, ({ set }) => set({ page: 2 })) };
  const { page, url, hold } = await stage({ components: { Pager }, page: () => <Pager /> });
  const reply = hold("action");
  await clickAtOnce(page, "button");
  await reply.reached;
  await page.evaluate(() => {
    history.pushState(null, "", "/next");
    document.querySelector("main").replaceChildren();
  });
  reply.release();
  await idle(page);
  expect(await page.evaluate(() => location.href)).toBe(`${url}/next`);
});

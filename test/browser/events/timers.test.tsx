import { action, assign, every, on, toggle } from "hono-live";
import { expect, test } from "vitest";
import { z } from "zod";
import { createApp } from "../../support/app.tsx";
import { idle, setHidden, text } from "../harness.ts";
import { clickAtOnce, pauseClock, stage } from "./stage.fixture.ts";

const MINUTE = 60_000;

test("every ticks while its element is in a visible page, skips while unanswered, and re-renders with no action", async () => {
  let renders = 0;
  const Plain = () => <h2 {...every(1000)}>{++renders}</h2>;
  const Clock = ({ ticks, running }) => (
    <div>
      <h1>{ticks}</h1>
      {running && <p {...every(1000, Clock.actions.tick)} />}
      <button type="button" onClick={toggle(Clock, "running")} />
      {running && <Plain />}
    </div>
  );
  Clock.state = { ticks: 0 };
  Clock.clientState = { running: z.boolean().default(false) };
  Clock.actions = { tick: action(Clock, ({ props, set }) => set({ ticks: props.ticks + 1 })) };
  const { page, hold } = await stage(
    { components: { Clock, Plain }, page: () => <Clock /> },
    { before: (page) => page.clock.install() },
  );
  const after = async (ms) => {
    await page.clock.runFor(ms);
    await idle(page);
    return page.textContent("h1");
  };
  await pauseClock(page);
  await clickAtOnce(page, "button");
  await idle(page);
  expect([await after(999), await after(1), await after(1000)]).toEqual(["0", "1", "2"]);
  expect(await page.textContent("h2")).toBe("3");

  const reply = hold("action");
  await page.clock.runFor(3000);
  await reply.reached;
  expect(await page.locator("[aria-busy]").count()).toBe(0);
  reply.release();
  expect(await after(0)).toBe("3");

  await setHidden(page, true);
  await page.clock.runFor(3000);
  await setHidden(page, false);
  await expect.poll(() => page.getAttribute("html", "data-live")).toBe("connected");
  expect(await after(1000)).toBe("4");

  await clickAtOnce(page, "button");
  await idle(page);
  const rendered = renders;
  expect([await after(3000), renders]).toEqual(["4", rendered]);
});

test("every outside a live component is an error that names the fix", async () => {
  const { app } = createApp({ page: () => <p {...every(MINUTE)} /> });
  app.onError((error, c) => c.text(error.message, 500));
  expect(await (await app.request("/")).text()).toMatch(/every\(\) is used outside.*createLive/);
});

test.each(["an action", "assign"])(
  "visible loads more with %s until it is out of view, and again on scrolling",
  async (way) => {
    const Feed = ({ pages }) => (
      <div>
        {Array.from({ length: pages }, () => (
          <svg class="page" width="2000" height="200" />
        ))}
        {pages < 6 && (
          <p {...on("visible", way === "assign" ? assign(Feed, { pages: pages + 1 }) : Feed.actions.more)}>
            Loading
          </p>
        )}
        <h1>{pages}</h1>
      </div>
    );
    Feed.clientState = { pages: z.number().default(1) };
    Feed.actions = { more: action(Feed, ({ props, set }) => set({ pages: props.pages + 1 })) };
    const { page, sent } = await stage(
      { components: { Feed }, page: () => <Feed /> },
      { viewport: { width: 400, height: 500 } },
    );
    await text(page, "h1").toBe("3");
    await page.evaluate(
      () => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))),
    );
    await idle(page);
    expect(sent.action + sent.fragments).toBe(2);
    const atEnd = async () => {
      await page.evaluate(() => scrollTo(0, document.body.scrollHeight));
      return page.textContent("h1");
    };
    await expect.poll(atEnd).toBe("6");
    await idle(page);
    expect(sent.action + sent.fragments).toBe(5);
  },
);

import { Hono } from "hono";
import { action } from "hono-live";
import { expect, test } from "vitest";
import { z } from "zod";
import { idle, listen } from "../harness.ts";
import { clickAtOnce, latch, stage } from "./stage.fixture.ts";

async function redirecting(setup) {
  const runs = [];
  const Go = () => (
    <form onSubmit={Go.actions.go}>
      <textarea name="to" />
      <input name="trusted" type="checkbox" />
      <button type="submit" />
    </form>
  );
  Go.actions = {
    go: action(
      Go,
      z.object({ to: z.string(), trusted: z.boolean() }),
      ({ props, params, redirect, call }) => {
        redirect(params.trusted ? new URL(params.to) : params.to);
        runs.push(params.to);
        call(props.onLeave);
      },
    ),
  };
  const Outer = () => <Go onLeave={Outer.actions.left} />;
  Outer.actions = { left: action(Outer, () => runs.push("called")) };
  const staged = await stage({ components: { Go, Outer }, page: () => <Outer />, setup, path: "/a/b" });
  const go = (to, trusted = false) =>
    staged.page.$eval(
      "form",
      (form, values) => {
        [form.to.value, form.trusted.checked] = values;
        form.requestSubmit();
      },
      [to, trusted],
    );
  return { ...staged, go, runs };
}

test("redirect goes to a path, or with a URL object to another origin, and refuses anything else", async () => {
  const other = await listen(new Hono().get("*", (c) => c.text("Another site")));
  const host = new URL(other.url).host;
  const { page, go, url, errors } = await redirecting();
  for (const [to, trusted] of [
    [" JaVa\tScript:document.title='ran'", false],
    ["javascript:document.title='ran'", true],
    [other.url, false],
    [`//${host}`, false],
    [`/\\${host}`, false],
  ]) {
    await go(to, trusted);
    await idle(page);
    expect(errors.splice(0)).toMatchObject([{ code: "unsafe-redirect" }]);
    expect([page.url(), await page.title()]).toEqual([`${url}/a/b`, "Test"]);
  }
  await go("c?x=1#end");
  await page.waitForURL(`${url}/a/c?x=1#end`);
  await idle(page);
  await go(`${other.url}/pay`, true);
  await page.waitForURL(`${other.url}/pay`);
});

test("a form stays locked while its redirect loads, and a queued call runs first", async () => {
  const next = latch();
  const { page, go, runs, url } = await redirecting((app) =>
    app.use("/next", (_, proceed) => next.wait().then(proceed)),
  );
  // Playwright can't reach into a page that is navigating, so the page makes its own second submit.
  const second = page.waitForEvent("console", (message) => message.text().startsWith("busy"));
  await page.$eval("form", (form) =>
    addEventListener("beforeunload", () =>
      setTimeout(() => {
        console.log(`busy ${form.ariaBusy}`);
        form.requestSubmit();
      }),
    ),
  );
  await go("/next");
  await next.reached;
  expect((await second).text()).toBe("busy true");
  next.release();
  await page.waitForURL(`${url}/next`);
  expect(runs).toEqual(["/next", "called"]);
});

test("a redirect within the page unlocks the form", async () => {
  const { page, go, runs } = await redirecting();
  await go("#one");
  await page.waitForURL("**#one");
  await page.waitForSelector("form:not([aria-busy])");
  await page.fill("textarea", "#two");
  await clickAtOnce(page, "button");
  await page.waitForURL("**#two");
  expect(runs).toEqual(["#one", "called", "#two", "called"]);
});

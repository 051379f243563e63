import { action } from "hono-live";
import { afterEach, expect, test, vi } from "vitest";
import { createApp } from "../../support/app.tsx";
import { createDatabase, tasks } from "../../support/database.ts";
import { sender } from "../../support/wire.ts";
import { idle, listen, open, text, texts } from "../harness.ts";

afterEach(() => vi.unstubAllEnvs());

test("a slow component is sent as its placeholder, holds nothing up while it loads, and is then live", async () => {
  const { db, source } = createDatabase(["A"]);
  let release = () => {};
  const slow = new Promise((resolve) => {
    release = resolve;
  });
  async function Stats() {
    await slow;
    return <output>{await db.$count(tasks)} tasks</output>;
  }
  Stats.placeholder = <progress />;
  const Quick = async () => <i>{await db.$count(tasks)} quick</i>;
  Quick.placeholder = <i>Loading</i>;
  const Page = async () => (
    <div>
      <h1>{await db.$count(tasks)}</h1>
      <Stats />
      <Quick />
    </div>
  );
  const { app } = createApp({ source, components: { Page, Stats, Quick }, page: () => <Page /> });
  expect((await sender(app).load()).main).toBe("<div><h1>1</h1><progress></progress><i>Loading</i></div>");
  const tab = await open((await listen(app)).url, { plain: true });
  await text(tab, "i").toBe("1 quick");
  await db.insert(tasks).values({ title: "B" });
  await texts(tab, "h1, i").toEqual(["2", "2 quick"]);
  release();
  await text(tab, "output").toBe("2 tasks");
  await db.insert(tasks).values({ title: "C" });
  await texts(tab, "h1, output, progress").toEqual(["3", "3 tasks"]);
});

test("a viewer who is refused doesn't get the placeholder either", async () => {
  const Stats = () => <output />;
  Object.assign(Stats, { placeholder: <p>Loading the salaries</p>, authorize: () => false });
  expect((await sender(createApp({ components: { Stats }, page: () => <Stats /> }).app).load()).main).toBe(
    "<!---->",
  );
});

/** A title that throws while it reads "bad", inside a live frame. */
function fragile({ title = "good", own, outer, ...options } = {}) {
  const { db, source } = createDatabase([title]);
  function Title({ task }) {
    if (task.title === "bad") throw new Error("the password is hunter2");
    return <p>{task.title}</p>;
  }
  Title.subscribesTo = { task: tasks };
  const task = db.select().from(tasks).get();
  const Frame = () => (
    <div>
      <h1>Frame</h1>
      <Title task={db.select().from(tasks).get() ?? task} />
    </div>
  );
  if (own) Title.errorFallback = own;
  if (outer) Frame.errorFallback = outer;
  const made = createApp({ source, components: { Frame, Title }, page: () => <Frame />, ...options });
  made.app.onError((_, c) => c.text("The app's error page", 500));
  return { ...made, retitle: (next) => db.update(tasks).set({ title: next }) };
}

test("a render that throws shows its fallback, is reported, and recovers when its data changes", async () => {
  const reports = [];
  const onError = (error, origin) => reports.push([error.message, origin]);
  const { app, retitle } = fragile({ title: "bad", own: <p>Unavailable</p>, onError });
  const tab = await open((await listen(app)).url);
  await texts(tab, "h1, p").toEqual(["Frame", "Unavailable"]);
  expect(reports).toEqual([["the password is hunter2", { kind: "render", component: "Title" }]]);
  await retitle("good");
  await text(tab, "p").toBe("good");
  await retitle("bad");
  await text(tab, "p").toBe("Unavailable");
});

test("an ancestor's fallback stands in for a child with none, and it too recovers", async () => {
  const { app, retitle } = fragile({ title: "bad", outer: <p>No frame</p> });
  const tab = await open((await listen(app)).url);
  await text(tab, "main").toBe("No frame");
  await retitle("good");
  await texts(tab, "h1, p").toEqual(["Frame", "good"]);
});

test("in production, a failed re-render leaves the last good HTML, and its text never reaches the browser", async () => {
  vi.stubEnv("NODE_ENV", "production");
  const { app, retitle, errors } = fragile();
  const tab = await open((await listen(app)).url);
  const reply = tab.waitForResponse("**/fragments");
  await retitle("bad");
  expect(await (await reply).text()).not.toContain("hunter2");
  await idle(tab);
  expect([await tab.innerText("body"), errors.length]).toEqual(["Frame\n\ngood", 1]);
  expect(await sender(app).load()).toMatchObject({ status: 500, html: "The app's error page" });
  await retitle("better");
  await text(tab, "p").toBe("better");
});

test("in development, a failed render shows its component and stack in the page, until it works", async () => {
  const { app, retitle } = fragile({ title: "bad" });
  const stack = /Title threw:\s+Error: the password is hunter2\s+at (Object\.)?Title/;
  expect((await sender(app).load()).status).toBe(500);
  const tab = await open((await listen(app)).url);
  await text(tab, "[role=alert]").toMatch(stack);
  await retitle("good");
  await text(tab, "main").toBe("Framegood");
  await retitle("bad");
  await expect.poll(() => tab.innerText("body")).toMatch(stack);
  await text(tab, "main p").toBe("good");
  await retitle("better");
  await expect.poll(() => tab.innerText("body")).toBe("Frame\n\nbetter");
});

test("around wraps an action and its render, and an onError that throws harms nothing", async () => {
  const log = [];
  const logged = vi.spyOn(console, "error").mockImplementation(() => {});
  const Button = () => <button type="button" onClick={Button.actions.fail} />;
  Button.actions = { fail: action(Button, () => Promise.reject(new Error("broken"))) };
  const { app } = createApp({
    components: { Button },
    page: () => <Button />,
    around: (work, next) => next().finally(() => log.push(work)),
    onError: () => Promise.reject(new Error("also broken")),
  });
  const client = sender(app);
  expect((await client.act((await client.load()).instances[0], "fail")).status).toBe(500);
  const render = { kind: "render", component: "Button" };
  expect(log).toEqual([render, { kind: "action", component: "Button", action: "fail" }, render]);
  expect(logged).toHaveBeenCalledOnce();
  logged.mockRestore();
});

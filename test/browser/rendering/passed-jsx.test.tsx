import { eq } from "drizzle-orm";
import { action, toggle, viewer } from "hono-live";
import { createContext } from "preact";
import { useContext } from "preact/hooks";
import { expect, test } from "vitest";
import { z } from "zod";
import { createApp } from "../../support/app.tsx";
import { createDatabase, members, projects, tasks } from "../../support/database.ts";
import { idle, listen, open, text, texts } from "../harness.ts";

const button = (name, onClick, label = name) => (
  <button type="button" class={name} onClick={onClick}>
    {label}
  </button>
);

async function panel({ startsOpen = true } = {}) {
  const { db, source } = createDatabase(["Task"]);
  db.insert(members).values({ projectId: 1, userId: "a" }).run();
  const task = db.select().from(tasks).get();
  const renders = [];

  function Counter({ task, count }) {
    return (
      <p>
        {button("count", Counter.actions.add, `${task.title} ${count}`)}
        {button("fold-from-inside", toggle(Panel, "open"))}
      </p>
    );
  }
  Counter.subscribesTo = { task: tasks };
  Counter.state = { count: 0 };
  Counter.actions = { add: action(Counter, ({ props, set }) => set({ count: props.count + 1 })) };

  function Panel({ header, children, open, ticks }) {
    return (
      <section>
        <header>{header}</header>
        {button("tick", Panel.actions.add, ticks)}
        {button("fold", toggle(Panel, "open"))}
        {open && <div class="body">{children}</div>}
      </section>
    );
  }
  Panel.state = { ticks: 0 };
  Panel.clientState = { open: z.boolean().default(startsOpen) };
  Panel.actions = { add: action(Panel, ({ props, set }) => set({ ticks: props.ticks + 1 })) };
  Panel.authorize = async () => (await db.$count(members, eq(members.userId, viewer()?.id))) > 0;

  const Mood = createContext("none");
  const Total = async () => <i>{`${useContext(Mood)} ${await db.$count(projects)}`}</i>;

  function Page({ project, likes }) {
    renders.push("Page");
    return (
      <div>
        <Mood.Provider value="calm">
          <Panel header={<h1>{project.name}</h1>}>
            <Counter task={task} />
            {button("like", Page.actions.add, `likes ${likes}`)}
            <input aria-label="Draft" />
            <Total />
          </Panel>
        </Mood.Provider>
      </div>
    );
  }
  Page.subscribesTo = { project: projects };
  Page.state = { likes: 0 };
  Page.actions = { add: action(Page, ({ props, set }) => set({ likes: props.likes + 1 })) };

  const page = () => <Page project={db.select().from(projects).get()} />;
  const { app, errors, live } = createApp({ source, components: { Page, Panel, Counter }, page });
  return { db, renders, errors, live, tab: await open((await listen(app)).url, { viewer: "a" }) };
}

test("passed JSX and its state survive the wrapper's own renders, and follow the parent's", async () => {
  const { db, tab, renders, errors } = await panel();
  await tab.click(".count");
  await tab.fill("input", "draft");
  await tab.click(".tick");
  await text(tab, ".tick").toBe("1");
  await texts(tab, "h1, .count, i").toEqual(["One", "Task 1", "calm 2"]);
  expect(renders).toEqual(["Page"]);

  await db.update(projects).set({ name: "Uno" });
  await db.insert(projects).values({ name: "Three" });
  await texts(tab, "h1, .tick, .count, i").toEqual(["Uno", "1", "Task 1", "calm 3"]);
  expect([await tab.inputValue("input"), errors]).toEqual(["draft", []]);
});

test("an action in passed JSX runs on the instance that wrote it, and a live child can name the wrapper", async () => {
  const { tab } = await panel();
  await tab.click(".like");
  await texts(tab, ".tick, .like").toEqual(["0", "likes 1"]);
  await tab.click(".like");
  await texts(tab, ".tick, .like").toEqual(["0", "likes 2"]);
  await tab.click(".fold-from-inside");
  await texts(tab, ".body").toEqual([]);
});

test("JSX that is not shown can't be read, and is current and live when it first is", async () => {
  const { db, tab } = await panel({ startsOpen: false });
  expect(await tab.content()).not.toMatch(/likes|calm/);
  await db.update(tasks).set({ title: "Renamed" });
  await db.insert(projects).values({ name: "Three" });
  await tab.click(".fold");
  await texts(tab, ".count, i").toEqual(["Renamed 0", "calm 3"]);
  await db.update(tasks).set({ title: "Again" });
  await text(tab, ".count").toBe("Again 0");
  await tab.click(".like");
  await text(tab, ".like").toBe("likes 1");
});

test("a live child keeps its state while its slot is hidden, and is not watched meanwhile", async () => {
  const { db, tab, live } = await panel();
  await tab.click(".count");
  await text(tab, ".count").toBe("Task 1");
  await tab.click(".fold");
  await texts(tab, ".body").toEqual([]);
  await expect.poll(() => live.stats().subscriptions).toBe(2);
  await db.update(tasks).set({ title: "Renamed" });
  await db.update(projects).set({ name: "Uno" });
  await text(tab, "h1").toBe("Uno");
  await tab.click(".fold");
  await text(tab, ".count").toBe("Renamed 1");
});

test("the wrapper's authorize covers what was passed to it", async () => {
  const { db, tab } = await panel();
  await db.delete(members);
  await text(tab, "main").toBe("");
  await db.update(projects).set({ name: "Uno" });
  await idle(tab);
  await db.insert(members).values({ projectId: 1, userId: "a" });
  await texts(tab, "h1, .count").toEqual(["Uno", "Task 0"]);
});

test("JSX can be passed on through wrappers, in lists and objects, and into an svg or a select", async () => {
  let word = "one";
  const Inner = ({ tabs, shown }) => (
    <div>
      {button("next", toggle(Inner, "shown"))}
      {tabs[Number(shown)].body}
    </div>
  );
  Inner.clientState = { shown: z.boolean().default(false) };
  const Middle = ({ children, extra }) => <Inner tabs={[{ body: <b>{children}</b> }, { body: extra }]} />;
  const Chart = ({ children }) => <svg role="presentation">{children}</svg>;
  const Picker = ({ children }) => <select value="b">{children}</select>;
  const Top = () => (
    <div>
      <Middle extra={<u>extra {word}</u>}>main {word}</Middle>
      <Chart>
        <circle strokeWidth={word.length} />
      </Chart>
      <Picker>
        <option value="a">A</option>
        <option value="b">{word}</option>
      </Picker>
    </div>
  );
  Top.broadcasts = { stream: "word" };
  const { app, live } = createApp({ components: { Top, Middle, Inner, Chart, Picker }, page: () => <Top /> });
  const tab = await open((await listen(app)).url);
  await text(tab, "b").toBe("main one");
  word = "three";
  await live.broadcast("word");
  await text(tab, "b").toBe("main three");
  await tab.click(".next");
  await text(tab, "u").toBe("extra three");
  expect([await tab.getAttribute("circle", "stroke-width"), await tab.inputValue("select")]).toEqual([
    "5",
    "b",
  ]);
});

test("each slot's instances are its own, and one that is no longer passed starts afresh", async () => {
  const Count = ({ count }) => button("count", Count.actions.add, count);
  Count.state = { count: 0 };
  Count.actions = { add: action(Count, ({ props, set }) => set({ count: props.count + 1 })) };
  const Box = () => (
    <p>
      <Count />
    </p>
  );
  const Tabs = ({ first, second, flipped }) => (
    <div>
      {button("flip", toggle(Tabs, "flipped"), `flipped ${flipped}`)}
      {flipped ? second : first}
    </div>
  );
  Tabs.clientState = { flipped: z.boolean().default(false) };
  const Top = ({ passing }) => (
    <div>
      {button("pass", toggle(Top, "passing"), `passing ${passing}`)}
      <Tabs first={passing && <Box />} second={<Box />} />
    </div>
  );
  Top.clientState = { passing: z.boolean().default(true) };
  const { app } = createApp({ components: { Top, Tabs, Box, Count }, page: () => <Top /> });
  const tab = await open((await listen(app)).url);
  const click = async (selector) => {
    await tab.click(selector);
    await idle(tab);
    return tab.locator(".count").allTextContents();
  };
  expect([await click(".count"), await click(".flip"), await click(".flip")]).toEqual([["1"], ["0"], ["1"]]);
  expect([await click(".pass"), await click(".pass")]).toEqual([[], ["0"]]);
  await click(".count");
  for (const selector of [".flip", ".pass", ".pass"]) await click(selector);
  expect(await click(".flip")).toEqual(["0"]);
});

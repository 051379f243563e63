import { action, bind, classWhen, local, on, showWhen, textOf, toggle } from "hono-live";
import { many, mergeProps, one, slots, uid } from "hono-live/ui";
import { expect, test } from "vitest";
import { z } from "zod";
import { createApp } from "../../support/app.tsx";
import { idle, listen, open, text, texts } from "../harness.ts";

async function show(components, jsx) {
  const { app } = createApp({ components, page: () => jsx });
  return open((await listen(app)).url);
}

test("mergeProps runs a component's action and its caller's, and keeps every spread working", async () => {
  const Tracked = (props) => (
    <button
      type="button"
      {...mergeProps({ class: "p-1", onClick: Log.actions.note.with({ word: "own" }) }, props)}
    />
  );
  function Log({ words }) {
    const note = (word) => Log.actions.note.with({ word });
    const given = mergeProps(
      { class: "p-2", onClick: note("given") },
      { onClick: toggle(Log, "lit") },
      classWhen(Log, "lit", "lit"),
      on("ping", note("pinged")),
    );
    return (
      <div>
        <Tracked {...given}>Go</Tracked>
        <input {...mergeProps({ class: "a" }, bind(Log, "query"))} />
        <output {...mergeProps(textOf(Log, "query"), showWhen(Log, "lit"))} />
        <p>{words.join()}</p>
      </div>
    );
  }
  Log.state = { words: [] };
  Log.clientState = { lit: local(z.boolean().default(false)), query: local(z.string().default("")) };
  Log.actions = {
    note: action(Log, z.object({ word: z.string() }), ({ props, params, set }) =>
      set({ words: [...props.words, params.word] }),
    ),
  };
  const page = await show({ Log }, <Log />);
  await page.fill("input", "typed");
  expect(await page.isVisible("output")).toBe(false);
  await page.click("button");
  await page.dispatchEvent("button", "ping");
  await text(page, "p").toBe("own,given,pinged");
  expect(await page.getAttribute("button", "class")).toBe("p-2 lit");
  expect(await page.innerText("output:visible")).toBe("typed");
});

test("slots sort async and live children, which keep their state and ids through re-renders", async () => {
  const Title = async ({ children }) => <h2 id={uid()}>{await children}</h2>;
  function Counter({ count, name }) {
    return (
      <button type="button" id={uid()} onClick={Counter.actions.add}>
        {name} {count}
      </button>
    );
  }
  Counter.state = { count: 0 };
  Counter.actions = { add: action(Counter, ({ props, set }) => set({ count: props.count + 1 })) };
  function Panel({ children }) {
    const { title, counters, content } = slots(children, { title: one(Title), counters: many(Counter) });
    return <section>{[title, <nav>{counters}</nav>, content]}</section>;
  }
  function Page({ more }) {
    return (
      <Panel>
        <input type="button" value="More" onClick={toggle(Page, "more")} />
        {more && <Counter key="a" name="a" />}
        <Counter key="b" name="b" />
        <Title>{more ? "Two" : "One"}</Title>
      </Panel>
    );
  }
  Page.clientState = { more: z.boolean().default(false) };

  const page = await show({ Page, Counter }, <Page />);
  const ids = () => page.locator("h2, button:last-of-type").evaluateAll((all) => all.map(({ id }) => id));
  const first = await ids();
  await page.click("button");
  await idle(page);
  await page.click("input");
  await texts(page, "section > :first-child, nav button").toEqual(["Two", "a 0", "b 1"]);
  expect(await ids()).toEqual(first);
});

test("slots() on JSX that was passed to a live component names the fix", async () => {
  const Title = () => <h2>Title</h2>;
  const Panel = ({ children }) => <div>{slots(children, { title: one(Title) }).title}</div>;
  const { app } = createApp({ components: { Panel }, page: () => <Panel>{<Title />}</Panel> });
  app.onError((error, c) => c.text(error.message, 500));
  expect(await (await app.request("/")).text()).toContain("Give the live component named props instead");
});

import { action, assign, attrWhen, classWhen, css, local, showWhen, textOf, toggle } from "hono-live";
import { expect, test } from "vitest";
import { z } from "zod";
import { clickAtOnce, stage } from "../events/stage.fixture.ts";
import { idle, open } from "../harness.ts";

const TABS = ["a", "b", "<c>"];

function Tabs({ renders }) {
  return (
    <div>
      {TABS.map((tab, index) => (
        <button
          type="button"
          id={`tab${index}`}
          onClick={assign(Tabs, { tab })}
          {...attrWhen(Tabs, "tab", "aria-selected", tab)}
        />
      ))}
      {TABS.map((tab) => (
        <section {...showWhen(Tabs, "tab", tab)}>{tab}</section>
      ))}
      <button type="button" id="toggle" onClick={toggle(Tabs, "open")} />
      <button type="button" id="render" onClick={Tabs.actions.render} />
      <output
        class={`r${renders}`}
        {...textOf(Tabs, "tab")}
        {...showWhen(Tabs, "open")}
        {...showWhen(Tabs, "tab", "b")}
        {...classWhen(Tabs, "open", "open wide")}
        {...classWhen(Tabs, "tab", "wide", "<c>")}
        {...attrWhen(Tabs, "tab", "inert", "b")}
        {...attrWhen(Tabs, "tab", "inert", "a")}
      />
    </div>
  );
}
Tabs.state = { renders: 0 };
Tabs.clientState = { tab: local(z.enum(TABS).default("a")), open: local(z.boolean().default(false)) };
Tabs.actions = { render: action(Tabs, ({ props, set }) => set({ renders: props.renders + 1 })) };

const tabs = () => stage({ components: { Tabs }, page: () => <Tabs tab="b" open /> });

const shown = async (page) => ({
  selected: await page.$$eval("[aria-selected]", (all) => all.map((tab) => tab.ariaSelected).join()),
  panels: await page.locator("section:visible").allTextContents(),
  output: await page.$eval("output", ({ textContent, classList, hidden, inert }) =>
    [textContent, ...[...classList].sort(), hidden && "hidden", inert && "inert"].filter(Boolean).join(" "),
  ),
});

const FIRST = { selected: "false,true,false", panels: ["b"], output: "b open r0 wide inert" };

test("bindings, several to an element, are right in the first HTML and follow their state offline", async () => {
  const { page, url, sent } = await tabs();
  expect(await shown(await open(url, { javaScriptEnabled: false }))).toEqual(FIRST);
  expect(await shown(page)).toEqual(FIRST);
  await page.context().setOffline(true);
  await clickAtOnce(page, "#tab2", "#toggle");
  expect(await shown(page)).toEqual({
    selected: "false,false,true",
    panels: ["<c>"],
    output: "<c> r0 wide hidden",
  });
  await clickAtOnce(page, "#tab0");
  expect(await shown(page)).toEqual({
    selected: "true,false,false",
    panels: ["a"],
    output: "a r0 hidden inert",
  });
  expect(sent).toEqual({ action: 0, fragments: 0 });
});

test("a patch that was rendered with earlier local state doesn't undo a later change", async () => {
  const { page, hold } = await tabs();
  await clickAtOnce(page, "#tab2", "#toggle");
  const reply = hold("action");
  await clickAtOnce(page, "#render");
  await reply.reached;
  await clickAtOnce(page, "#tab1", "#toggle");
  reply.release();
  await idle(page);
  expect(await shown(page)).toEqual({ ...FIRST, output: "b open r1 wide inert" });
});

test("an accordion opens one item at a time, and closes it again", async () => {
  const Accordion = ({ open }) => (
    <div>
      {["a", "b"].map((id) => (
        <section>
          <button type="button" id={id} onClick={assign(Accordion, { open: open === id ? undefined : id })} />
          {open === id && <p>{id}</p>}
        </section>
      ))}
    </div>
  );
  Accordion.clientState = { open: z.string().optional() };
  const { page } = await stage({ components: { Accordion }, page: () => <Accordion /> });
  for (const [id, expected] of [
    ["a", ["a"]],
    ["b", ["b"]],
    ["b", []],
  ]) {
    await clickAtOnce(page, `#${id}`);
    await idle(page);
    expect(await page.locator("p").allTextContents()).toEqual(expected);
  }
});

test("showWhen hides an SVG element, and one whose style sets its display", async () => {
  const Menu = () => (
    <div>
      <button type="button" onClick={toggle(Menu, "open")} />
      <svg width="9" height="9" {...showWhen(Menu, "open")} />
      <nav {...showWhen(Menu, "open")}>Links</nav>
    </div>
  );
  Menu.css = css`nav { display: flex }`;
  Menu.clientState = { open: local(z.boolean().default(false)) };
  const { page } = await stage({ components: { Menu }, page: () => <Menu /> });
  const visible = () => page.locator("svg:visible, nav:visible").count();
  expect(await visible()).toBe(0);
  await clickAtOnce(page, "button");
  expect(await visible()).toBe(2);
});

test("an element that follows client state is let go once a patch removes it, and not when a script moves it", async () => {
  const Feed = ({ line }) => (
    <div>
      <button type="button" id="next" onClick={Feed.actions.next} />
      <button type="button" id="toggle" onClick={toggle(Feed, "open")} />
      <p key={line} {...showWhen(Feed, "open")} />
      <output {...textOf(Feed, "open")} />
    </div>
  );
  Feed.state = { line: 0 };
  Feed.clientState = { open: local(z.boolean().default(false)) };
  Feed.actions = { next: action(Feed, ({ props, set }) => set({ line: props.line + 1 })) };
  const { page } = await stage({ components: { Feed }, page: () => <Feed /> });
  await page.evaluate(() => {
    window.first = new WeakRef(document.querySelector("p"));
    window.moved = document.querySelector("output");
    moved.remove();
  });
  await clickAtOnce(page, "#next");
  await idle(page);
  await expect.poll(() => page.requestGC().then(() => page.evaluate(() => !first.deref()))).toBe(true);

  await page.evaluate(() => document.body.append(moved));
  await clickAtOnce(page, "#toggle");
  expect(await page.textContent("output")).toBe("true");
});

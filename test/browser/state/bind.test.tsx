import { action, assign, bind, local, showWhen, textOf } from "hono-live";
import { expect, test } from "vitest";
import { z } from "zod";
import { clickAtOnce, pauseClock, stage, value } from "../events/stage.fixture.ts";
import { idle, text } from "../harness.ts";

const SCHEMAS = {
  text: z.string().default("a"),
  notes: z.string().default("\nline"),
  count: z.number().nullable().default(2),
  code: z.string().default("07"),
  level: z.number().default(5),
  done: z.boolean().default(true),
  size: z.enum(["s", "m"]).default("m"),
  stars: z.number().optional(),
  owner: z.number().nullable().default(null),
  ids: z.array(z.number()).default([]),
  tags: z.array(z.string()).default(["y"]),
};

const OTHERS = {
  text: "b",
  notes: "",
  count: 9,
  code: "1",
  level: 1,
  done: false,
  size: "s",
  stars: 1,
  owner: 3,
  ids: [2],
  tags: ["x"],
};

const held = (page) =>
  page.$eval("form", (form) => [...new FormData(form)].map((entry) => entry.join("=")).join(" "));

test.each(["rendered", "local"])(
  "bind ties every kind of control to typed state, both ways (%s)",
  async (kind) => {
    const seen = [];
    function Controls() {
      const field = (name) => ({ name, ...bind(Controls, name) });
      const options = (values) => values.map((item) => <option>{item}</option>);
      return (
        <form>
          <input {...field("text")} />
          <textarea {...field("notes")} />
          <input type="number" {...field("count")} />
          <input type="number" {...field("code")} />
          <input type="range" {...field("level")} />
          <input type="checkbox" {...field("done")} />
          {["s", "m"].map((size) => (
            <input type="radio" value={size} {...field("size")} />
          ))}
          {[1, 2].map((stars) => (
            <input type="radio" value={stars} {...field("stars")} />
          ))}
          <select {...field("owner")}>{options(["", 3, 4])}</select>
          {[1, 2].map((id) => (
            <input type="checkbox" value={id} {...field("ids")} />
          ))}
          <select multiple {...field("tags")}>
            {options(["x", "y"])}
          </select>
          <p {...showWhen(Controls, "owner", 4)}>Four</p>
          <button type="button" id="read" onClick={Controls.actions.read} />
          <button type="button" id="assign" onClick={assign(Controls, OTHERS)} />
          <button type="button" id="reset" onClick={Controls.actions.reset} />
        </form>
      );
    }
    Controls.clientState = Object.fromEntries(
      Object.entries(SCHEMAS).map(([key, schema]) => [key, kind === "local" ? local(schema) : schema]),
    );
    Controls.actions = {
      read: action(Controls, ({ props }) => seen.push(props)),
      reset: action(Controls, ({ set }) =>
        set(Object.fromEntries(Object.keys(SCHEMAS).map((key) => [key, undefined]))),
      ),
    };
    const { page, sent } = await stage({ components: { Controls }, page: () => <Controls /> });
    const first = "text=a notes=\nline count=2 code=07 level=5 done=on size=m owner= tags=y";
    expect(await held(page)).toBe(first);

    for (const [name, typed] of Object.entries({
      text: "12",
      notes: "x\ny",
      count: "",
      code: "008",
      level: "70",
    }))
      await page.fill(`[name=${name}]`, typed);
    await page.type("[name=count]", "1.50");
    await clickAtOnce(
      page,
      "[name=done]",
      "[value=s]",
      "[name=stars][value='2']",
      "[name=ids]",
      "[name=ids] + input",
    );
    await page.selectOption("[name=owner]", "4");
    await page.selectOption("[name=tags]", ["x", "y"]);
    expect(await page.isVisible("p")).toBe(true);
    await clickAtOnce(page, "#read");
    await idle(page);
    expect(seen).toEqual([
      {
        text: "12",
        notes: "x\ny",
        count: 1.5,
        code: "008",
        level: 70,
        done: false,
        size: "s",
        stars: 2,
        owner: 4,
        ids: [1, 2],
        tags: ["x", "y"],
      },
    ]);
    expect(await page.inputValue("[name=count]")).toBe("1.50");
    expect(sent.fragments > 0).toBe(kind === "rendered");

    await clickAtOnce(page, "#assign");
    await idle(page);
    expect(await held(page)).toBe("text=b notes= count=9 code=1 level=1 size=s stars=1 owner=3 ids=2 tags=x");
    await clickAtOnce(page, "#reset");
    await idle(page);
    expect(await held(page)).toBe(first);
  },
);

test("debounce delays the render, while what follows the state changes at once", async () => {
  const Search = ({ q }) => (
    <div>
      <input {...bind(Search, "q", { debounce: 1000 })} />
      <h1>{q}</h1>
      <h2 {...textOf(Search, "q")} />
    </div>
  );
  Search.clientState = { q: z.string().default("") };
  const { page, sent } = await stage(
    { components: { Search }, page: () => <Search /> },
    { before: (page) => page.clock.install() },
  );
  await pauseClock(page);
  for (const key of "abc") {
    await page.press("input", key);
    await page.clock.runFor(900);
  }
  expect(await page.locator("h1, h2").allTextContents()).toEqual(["", "abc"]);
  await page.clock.runFor(100);
  await text(page, "h1").toBe("abc");
  expect(sent.fragments).toBe(1);
});

test("state that fails its schema falls back to its default everywhere, but for the text being typed", async () => {
  const Strict = ({ name, ids }) => (
    <form>
      <input name="name" {...bind(Strict, "name")} />
      {[1, 2].map((id) => (
        <input type="checkbox" name="ids" value={id} {...bind(Strict, "ids")} />
      ))}
      <button type="button" onClick={assign(Strict, { name: { length: 9 } })} />
      <h1>{`${name} ${ids}`}</h1>
      <h2 {...textOf(Strict, "name")} />
    </form>
  );
  Strict.clientState = {
    name: z.string().min(3).default("nobody"),
    ids: z.array(z.number()).max(1).default([]),
  };
  const { page, errors } = await stage({ components: { Strict }, page: () => <Strict /> });
  const shown = async () => {
    await idle(page);
    return [...(await page.locator("h1, h2").allTextContents()), await held(page)];
  };
  await page.fill("[name=name]", "ab");
  expect(await shown()).toEqual(["nobody ", "nobody", "name=ab"]);
  await page.keyboard.type("c");
  await clickAtOnce(page, "[value='1']");
  expect(await shown()).toEqual(["abc 1", "abc", "name=abc ids=1"]);
  await clickAtOnce(page, "[value='2']", "button");
  expect(await shown()).toEqual(["nobody ", "nobody", "name=nobody"]);
  expect(errors).toEqual([]);
});

test("set clears a bound field, unless the user has typed or begun composing since", async () => {
  const Chat = () => <input {...bind(Chat, "draft")} onKeyDown={Chat.actions.send.key("Enter")} />;
  Chat.clientState = { draft: local(z.string().default("")) };
  Chat.actions = { send: action(Chat, ({ set }) => set({ draft: "" })) };
  const { page, hold } = await stage({ components: { Chat }, page: () => <Chat /> });
  const cdp = await page.context().newCDPSession(page);
  for (const [meanwhile, expected] of [
    [() => {}, ""],
    [() => page.keyboard.type("!"), "hi!"],
    [() => cdp.send("Input.imeSetComposition", { text: "に", selectionStart: 1, selectionEnd: 1 }), "hiに"],
  ]) {
    const reply = hold("action");
    await page.fill("input", "hi");
    await page.keyboard.press("Enter");
    await reply.reached;
    await meanwhile();
    reply.release();
    await idle(page);
    expect(await page.inputValue("input")).toBe(expected);
  }
});

test("what was typed before the client loaded becomes the state", async () => {
  const Early = ({ q }) => (
    <p>
      <input {...bind(Early, "q")} />
      <output>{q}</output>
    </p>
  );
  Early.clientState = { q: z.string().default("") };
  const before = (page) => page.route("**/assets/*.js", (route) => route.abort(), { times: 1 });
  const { page } = await stage(
    { components: { Early }, page: () => <Early /> },
    { before, plain: true, routes: true },
  );
  await page.fill("input", "early");
  await page.addScriptTag({ url: await page.getAttribute("script", "src") });
  await text(page, "output").toBe("early");
  await value(page, "input").toBe("early");
});

test("set clears a bound field whose text the schema has trimmed meanwhile", async () => {
  const Chat = ({ draft }) => (
    <form onSubmit={Chat.actions.send}>
      <input id="draft" {...bind(Chat, "draft", { debounce: 60_000 })} />
      <h1>{draft}</h1>
    </form>
  );
  Chat.clientState = { draft: z.string().trim().default("") };
  Chat.actions = { send: action(Chat, ({ set }) => set({ draft: "" })) };
  const { page, hold } = await stage({ components: { Chat }, page: () => <Chat /> });
  const request = hold("action request");
  await page.fill("#draft", "hi ");
  await page.keyboard.press("Enter");
  await text(page, "h1").toBe("hi");
  request.release();
  await value(page, "#draft").toBe("");
  await text(page, "h1").toBe("");
});

import { ActionError, action, assign, bind, classWhen, local, showWhen } from "hono-live";
import { expect, test } from "vitest";
import { z } from "zod";
import { clickAtOnce, stage, TOAST } from "../events/stage.fixture.ts";
import { idle, text, texts } from "../harness.ts";

function Picker({ onPick, picks }) {
  return (
    <div>
      <button type="button" id="direct" onClick={onPick.with({ item: "direct" })} />
      <button type="button" id="call" onClick={Picker.actions.pick} />
      <button type="button" id="refused" onClick={Picker.actions.refused} />
      <button type="button" id="crash" onClick={Picker.actions.crash} />
      <button type="button" id="named" onClick={Basket.actions.add.with({ list: "named", item: "x" })} />
      <form onSubmit={onPick}>
        <input name="item" value="form" />
        <button type="submit" />
      </form>
      <h2>{picks}</h2>
    </div>
  );
}
Picker.state = { picks: 0 };
Picker.actions = {
  pick: action(Picker, ({ props, set, call }) => {
    set({ picks: props.picks + 1 });
    call(props.onPick, { item: `call${props.picks}`, at: new Date(7) });
  }),
  refused: action(Picker, ({ props, call }) => call(props.onPick, { item: "refused" })),
  crash: action(Picker, ({ props, call }) => {
    call(props.onPick, { item: "never" });
    throw new ActionError("Changed my mind.");
  }),
};

function Basket({ items }) {
  return (
    <section>
      <h1>{items.join(" ")}</h1>
      <Picker onPick={Basket.actions.add.with({ list: "fruit" })} />
    </section>
  );
}
Basket.state = { items: [] };
Basket.actions = {
  add: action(
    Basket,
    z.object({ list: z.string(), item: z.string(), at: z.date().optional() }),
    ({ props, params, set }) => {
      if (params.item === "refused") throw new ActionError("The basket is full.");
      set({ items: [...props.items, `${params.list}:${params.item}${params.at ? `@${+params.at}` : ""}`] });
    },
  ),
};

const basket = () => stage({ components: { Basket, Picker }, page: () => <Basket /> });

test("a child reaches its parent through a passed action, by naming it, and with call", async () => {
  const { page, errors } = await basket();
  await clickAtOnce(page, "#direct", "#named", "[type=submit]", "#call", "#crash", "#call");
  await idle(page);
  expect(await page.textContent("h1")).toBe("fruit:direct named:x fruit:form fruit:call0@7 fruit:call1@7");
  expect(await page.textContent("h2")).toBe("2");
  await clickAtOnce(page, "#refused");
  await text(page, TOAST).toBe("The basket is full.");
  expect(errors).toEqual([]);
});

test("a child's own state survives its form going to the parent while its own action is out", async () => {
  const { page, hold } = await basket();
  const reply = hold("action");
  await clickAtOnce(page, "#call");
  await reply.reached;
  await clickAtOnce(page, "[type=submit]");
  await page.waitForSelector("form[aria-busy]");
  reply.release();
  await idle(page);
  await texts(page, "h1, h2").toEqual(["fruit:form fruit:call0@7", "1"]);
});

test("in a recursive tree, an action runs on the nearest instance, and a passed one on the one that passed it", async () => {
  const Leaf = ({ id }) => (
    <button type="button" id={`leaf${id}`} onClick={Tree.actions.hit.with({ by: "leaf" })} />
  );
  const Tree = ({ depth, hits, onUp }) => (
    <div>
      <output>{hits.join("+")}</output>
      <button type="button" id={`own${depth}`} onClick={Tree.actions.hit.with({ by: "own" })} />
      <button type="button" id={`up${depth}`} onClick={onUp?.with({ by: "child" })} />
      <button type="button" id={`climb${depth}`} onClick={Tree.actions.climb} />
      <Leaf id={depth} />
      {depth < 3 && <Tree depth={depth + 1} onUp={Tree.actions.hit} />}
    </div>
  );
  Tree.state = { hits: [] };
  Tree.actions = {
    hit: action(Tree, z.object({ by: z.string() }), ({ props, params, set }) =>
      set({ hits: [...props.hits, params.by] }),
    ),
    climb: action(Tree, ({ props, call }) => call(props.onUp, { by: "call" })),
  };
  const { page, errors } = await stage({ components: { Tree, Leaf }, page: () => <Tree depth={0} /> });
  await clickAtOnce(page, "#own3", "#leaf1", "#up3", "#up1", "#leaf3", "#leaf1", "#up3", "#climb2");
  await idle(page);
  await texts(page, "output").toEqual(["child", "leaf+leaf+call", "child+child", "own+leaf"]);
  expect(errors).toEqual([]);
});

test("children share the client state of the nearest ancestor that they name", async () => {
  const Item = ({ name, renders }) => (
    <li id={name} {...classWhen(Group, "open", "open", name)}>
      <button type="button" class="open" onClick={assign(Group, { open: name })} />
      <button type="button" class="render" onClick={Item.actions.render} />
      <input {...bind(Group, "title")} />
      <p {...showWhen(Group, "open", name)}>{`${name}${renders}`}</p>
    </li>
  );
  Item.state = { renders: 0 };
  Item.actions = { render: action(Item, ({ props, set }) => set({ renders: props.renders + 1 })) };
  const Group = ({ names, title, inner }) => (
    <ul>
      <h1>{title}</h1>
      {names.map((name) => (
        <Item key={name} name={name} />
      ))}
      {inner && <Group names={inner} open="c" />}
    </ul>
  );
  Group.clientState = { open: local(z.string().default("a")), title: z.string().default("") };
  const { page } = await stage({
    components: { Group, Item },
    page: () => <Group names={["a", "b"]} inner={["c", "d"]} />,
  });
  await texts(page, "li.open p:visible").toEqual(["a0", "c0"]);
  await clickAtOnce(page, "#b button.open", "#b .render", "#a .render");
  await page.fill("#a input", "Outer");
  await idle(page);
  await texts(page, "p:visible").toEqual(["b1", "c0"]);
  await texts(page, "h1").toEqual(["Outer", ""]);
  expect(await page.$$eval("input", (all) => all.map(({ value }) => value))).toEqual([
    "Outer",
    "Outer",
    "",
    "",
  ]);
});

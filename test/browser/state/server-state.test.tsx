import { action, toggle } from "hono-live";
import { expect, test } from "vitest";
import { z } from "zod";
import { clickAtOnce, stage } from "../events/stage.fixture.ts";
import { idle, open, text, texts } from "../harness.ts";

function Counter({ id, label, count, open }) {
  return (
    <li id={id}>
      <button type="button" class="add" onClick={Counter.actions.add} />
      <button type="button" class="open" onClick={toggle(Counter, "open")} />
      <output>{`${id} ${label} ${count}${open ? " open" : ""}`}</output>
    </li>
  );
}
Counter.state = { count: 0 };
Counter.clientState = { open: z.boolean().default(false) };
Counter.actions = { add: action(Counter, ({ props, set }) => set({ count: props.count + 1 })) };

function Board({ round }) {
  const ids = round % 2 ? ["b", "a"] : ["a", "b"];
  return (
    <div>
      <button type="button" id="next" onClick={Board.actions.next} />
      <h1>{round}</h1>
      <ul>
        {ids.map((id) => (
          <Counter key={id} id={id} label={`r${round}`} count={id === "b" ? 100 + round : undefined} />
        ))}
      </ul>
    </div>
  );
}
Board.state = { round: 0 };
Board.actions = { next: action(Board, ({ props, set }) => set({ round: props.round + 1 })) };

const board = () => stage({ components: { Board, Counter }, page: () => <Board /> });

test("ten quick clicks count ten, on that instance and that page alone", async () => {
  const { page, url } = await board();
  await clickAtOnce(page, ...Array(10).fill("#a .add"));
  await idle(page);
  await texts(page, "output").toEqual(["a r0 10", "b r0 100"]);
  await texts(await open(url), "output").toEqual(["a r0 0", "b r0 100"]);
});

test("a child keeps both kinds of state when its parent reorders it and changes its props", async () => {
  const { page } = await board();
  await clickAtOnce(page, "#a .add", "#b .open");
  await idle(page);
  await clickAtOnce(page, "#next");
  await texts(page, "output").toEqual(["b r1 100 open", "a r1 1"]);
  await clickAtOnce(page, ...Array(5).fill(["#a .add", "#next", "#b .add", "#b .open"]).flat());
  await idle(page);
  expect(await page.locator("output").allTextContents()).toEqual(["a r6 6", "b r6 105"]);
});

test("a child keeps its state when its request and its parent's overlap, in every order", async () => {
  const { page, hold } = await board();
  let round = 0;
  let [count, isOpen] = [0, false];
  for (const child of ["add", "open"]) {
    for (const sentFirst of ["child", "parent"]) {
      for (const answered of [
        ["child", "parent"],
        ["parent", "child"],
      ]) {
        const replies = {};
        for (const who of sentFirst === "child" ? ["child", "parent"] : ["parent", "child"]) {
          replies[who] = hold(who === "child" && child === "open" ? "fragments" : "action");
          await clickAtOnce(page, who === "child" ? `#a .${child}` : "#next");
          await replies[who].reached;
        }
        round++;
        if (child === "add") count++;
        else isOpen = !isOpen;
        const own = `${count}${isOpen ? " open" : ""}`;
        replies[answered[0]].release();
        if (answered[0] === "parent") await text(page, "h1").toBe(`${round}`);
        else await text(page, "#a output").toBe(`a r${round - 1} ${own}`);
        replies[answered[1]].release();
        await idle(page);
        expect(await page.textContent("#a output"), `${child}: ${sentFirst} sent, ${answered}`).toBe(
          `a r${round} ${own}`,
        );
      }
    }
  }
});

test("state holds dates, maps and lists, and changing a default in place changes no one else's", async () => {
  const Bag = ({ items, seen, at }) => (
    <button type="button" onClick={Bag.actions.add}>
      {`${items.join()} ${seen.size} ${at?.getTime()}`}
    </button>
  );
  Bag.state = { items: [], seen: new Map(), at: undefined };
  Bag.actions = {
    add: action(Bag, ({ props: { items, seen }, set }) => {
      items.push(items.length);
      set({ items });
      set({ seen: seen.set(items.length, true), at: new Date(items.length) });
    }),
  };
  const { page } = await stage({ components: { Bag }, page: () => [<Bag />, <Bag />] });
  await clickAtOnce(page, "button", "button", "button + button");
  await texts(page, "button").toEqual(["0,1 2 2", "0 1 1"]);
});

test("setting a key to undefined puts it back to its default", async () => {
  const Steps = ({ step }) => (
    <button type="button" onClick={Steps.actions.restart}>
      {step}
    </button>
  );
  Steps.state = { step: 1 };
  Steps.actions = { restart: action(Steps, ({ set }) => set({ step: undefined })) };
  const { page } = await stage({ components: { Steps }, page: () => <Steps step={3} /> });
  await clickAtOnce(page, "button");
  await text(page, "button").toBe("1");
});

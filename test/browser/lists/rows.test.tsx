import { action, bind, LiveList, viewer } from "hono-live";
import { expect, test } from "vitest";
import { z } from "zod";
import { tasks } from "../../support/database.ts";
import { idle, open, text, texts } from "../harness.ts";
import { listParts } from "./list.fixture.tsx";

test("a row keeps its state, text, focus and node when it moves and when others come and go", async () => {
  const { Row, sql, serve } = listParts(["a", "b", "c"]);
  sql("update tasks set rank = id");
  const { url, errors } = await serve(() => <LiveList of={Row} as="ul" orderBy={{ rank: "asc" }} />);
  const page = await open(url);
  await page.click("#task-2 .open");
  await page.click("#task-2 .count");
  await text(page, "#task-2 .count").toBe("1");
  await page.fill("#task-2 input", "draft");
  const node = await page.$("#task-2");

  for (const [statement, titles] of [
    ["insert into tasks (title, rank) values ('first', 0)", "first a b c"],
    ["update tasks set rank = 9 where id = 2", "first a c b"],
    ["update tasks set rank = -rank", "b c a first"],
    ["delete from tasks where id <> 2", "b"],
  ]) {
    sql(statement);
    await texts(page, "b").toEqual(titles.split(" "));
    await idle(page);
    expect(await node.evaluate((li) => li.isConnected && li.contains(document.activeElement))).toBe(true);
    expect(await page.inputValue("#task-2 input")).toBe("draft");
    expect(await page.getAttribute("#task-2", "data-open")).toBe("true");
    expect(await page.textContent("#task-2 .count")).toBe("1");
  }
  expect(errors).toEqual([]);
});

test("what the reader is looking at stays put while rows arrive above it and leave below", async () => {
  const { Row, sql, serve } = listParts(Array.from({ length: 100 }, (_, index) => `row ${index}`));
  const { url } = await serve(() => <LiveList of={Row} as="ul" orderBy={{ id: "desc" }} limit={100} />);
  const page = await open(url, { viewport: { width: 600, height: 300 } });
  const top = () => page.$eval("#task-50", (li) => Math.round(li.getBoundingClientRect().top));
  await page.$eval("#task-50", (li) => li.scrollIntoView());
  const before = await top();
  sql("insert into tasks (title) values ('x'), ('y'), ('z')");
  await text(page, "b").toBe("z");
  expect(await page.locator("li").count()).toBe(100);
  expect(await top()).toBe(before);
});

test("it works as a tbody and as a select, which keeps the user's choice", async () => {
  const { sql, serve } = listParts(["a", "b"]);
  const Tr = ({ task }) => (
    <tr>
      <td>{task.title}</td>
    </tr>
  );
  const Option = ({ task }) => <option value={task.id}>{task.title}</option>;
  Tr.subscribesTo = Option.subscribesTo = { task: tasks };
  function Picker({ chosen }) {
    return (
      <p>
        <LiveList of={Option} as="select" id="bound" orderBy={{ id: "desc" }} {...bind(Picker, "chosen")} />
        <output>{chosen}</output>
      </p>
    );
  }
  Picker.clientState = { chosen: z.string().default("1") };
  const { url, errors } = await serve(
    () => (
      <>
        <table>
          <LiveList of={Tr} as="tbody" class="rows" orderBy={{ title: "asc" }} />
        </table>
        <LiveList of={Option} as="select" id="free" orderBy={{ id: "desc" }} />
        <LiveList of={Option} as="select" id="given" orderBy={{ id: "desc" }} value={1} />
        <Picker />
      </>
    ),
    { components: { Tr, Option, Picker } },
  );
  const page = await open(url);
  expect(await page.inputValue("#bound")).toBe("1");
  await page.selectOption("#free", "1");
  await page.selectOption("#bound", "2");
  await text(page, "output").toBe("2");
  sql("insert into tasks (title) values ('ab'); update tasks set title = 'z' where id = 1");
  await texts(page, "table > tbody.rows > tr > td").toEqual(["ab", "b", "z"]);
  for (const [id, value] of Object.entries({ free: "1", given: "1", bound: "2" })) {
    await texts(page, `#${id} > option`).toEqual(["ab", "b", "z"]);
    expect([id, await page.inputValue(`#${id}`)]).toEqual([id, value]);
  }
  expect(errors).toEqual([]);
});

test("`empty` comes and goes, and `props` bring values, JSX and actions to rows that arrive later", async () => {
  const { sql, serve } = listParts([]);
  const Item = ({ task, mark, badge, onPick }) => (
    <li>
      <button type="button" onClick={onPick.with({ title: task.title })}>
        {mark + task.title}
        {badge}
      </button>
    </li>
  );
  Item.subscribesTo = { task: tasks };
  function Board({ picked }) {
    const { pick } = Board.actions;
    const empty = (
      <li>
        <button type="button" onClick={pick.with({ title: "nothing" })}>
          Nothing yet
        </button>
      </li>
    );
    return (
      <section>
        <h1>{picked}</h1>
        <LiveList of={Item} as="ul" empty={empty} props={{ mark: "#", badge: <i>!</i>, onPick: pick }} />
      </section>
    );
  }
  Board.state = { picked: "" };
  Board.actions = {
    pick: action(Board, z.object({ title: z.string() }), ({ params, set }) => set({ picked: params.title })),
  };
  const { url, errors } = await serve(() => <Board />, { components: { Item, Board } });
  const page = await open(url);
  for (const [statement, shown, picked] of [
    ["select 1", ["Nothing yet"], "nothing"],
    ["insert into tasks (title) values ('a')", ["#a!"], "a"],
    ["insert into tasks (title) values ('b')", ["#a!", "#b!"], "b"],
    ["delete from tasks", ["Nothing yet"], "nothing"],
  ]) {
    sql(statement);
    await texts(page, "li").toEqual(shown);
    await page.click("li:last-child button");
    await text(page, "h1").toBe(picked);
  }
  expect(errors).toEqual([]);
});

test("a refused row shows nothing, counts towards `limit`, and appears in its place when it is allowed", async () => {
  const { Row, sql, serve } = listParts(["a", "b", "c", "d"]);
  Row.authorize = ({ task }) => !task.done || viewer()?.id === "admin";
  sql("update tasks set done = 1 where id = 2");
  const { url } = await serve(() => <LiveList of={Row} as="ul" limit={3} />);
  const [guest, admin] = [await open(url), await open(url, { viewer: "admin" })];
  await texts(guest, "b").toEqual(["a", "c"]);
  sql("insert into tasks (id, title, done) values (0, 'secret', 1)");
  await texts(admin, "b").toEqual(["secret", "a", "b"]);
  await texts(guest, "b").toEqual(["a"]);
  expect(await guest.content()).not.toContain("secret");
  sql("update tasks set done = 0");
  await texts(guest, "b").toEqual(["secret", "a", "b"]);
});

test("`only` chooses which writes a list follows, and `limit` still holds", async () => {
  const { sql, serve } = listParts(["a", "b", "c"]);
  const components = Object.fromEntries(
    ["insert", "update", "delete"].map((operation) => {
      const Line = ({ task }) => <li>{task.title}</li>;
      Line.subscribesTo = { task: { table: tasks, only: [operation] } };
      return [operation, Line];
    }),
  );
  const { url } = await serve(
    () =>
      Object.entries(components).map(([id, Line]) => (
        <LiveList of={Line} as="ul" id={id} orderBy={{ id: "desc" }} limit={3} />
      )),
    { components },
  );
  const page = await open(url);
  sql("update tasks set title = upper(title)");
  await texts(page, "#update li").toEqual(["C", "B", "A"]);
  sql("insert into tasks (title) values ('d'), ('e')");
  await texts(page, "#insert li").toEqual(["e", "d", "c"]);
  sql("delete from tasks where id = 3");
  await texts(page, "#delete li").toEqual(["b", "a"]);
  sql("update tasks set title = 'B2' where id = 2");
  await texts(page, "#update li").toEqual(["C", "B2", "A"]);
  await idle(page);
  await texts(page, "#insert li").toEqual(["e", "d", "c"]);
  await texts(page, "#delete li").toEqual(["b", "a"]);
});

test("rows with `persist` keep their state across a reload", async () => {
  const { Row, sql, serve } = listParts(["a"]);
  Row.persist = true;
  const page = await open((await serve(() => <LiveList of={Row} as="ul" orderBy={{ id: "desc" }} />)).url);
  sql("insert into tasks (title) values ('b')");
  await page.click("#task-2 .count");
  await texts(page, ".count").toEqual(["1", "0"]);
  await page.reload();
  await texts(page, ".count").toEqual(["1", "0"]);
});

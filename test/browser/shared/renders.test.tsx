import { AsyncLocalStorage } from "node:async_hooks";
import { eq } from "drizzle-orm";
import { every, LiveList } from "hono-live";
import { createContext } from "preact";
import { useContext } from "preact/hooks";
import { expect, test } from "vitest";
import { tasks } from "../../support/database.ts";
import { sender } from "../../support/wire.ts";
import { sharedParts, shows } from "./shared.fixture.tsx";

test("it renders once for each distinct set of props, and reaches every page with no fetch", async () => {
  const { Row, task, sql, build, renders, fetches } = sharedParts();
  const { visitAs, errors } = build(() => [
    <Row task={task(1)} />,
    <Row task={task(1)} />,
    <Row task={task(1)} mark="#" />,
    <Row task={task(2)} />,
  ]);
  const pages = [await visitAs("ann"), await visitAs("bob")];
  expect(renders.splice(0).sort()).toEqual(["#a", "a", "b"]);
  for (const title of ["z", "a", "$& * <i>"]) {
    sql(`update tasks set title = '${title}' where id = 1`);
    for (const page of pages) await shows(page).toEqual([title, title, `#${title}`, "b"]);
    expect(renders.splice(0).sort()).toEqual([`#${title}`, title]);
  }
  await shows(await visitAs("cy")).toEqual(["$& * <i>", "$& * <i>", "#$& * <i>", "b"]);
  expect({ renders, fetches, errors }).toEqual({ renders: [], fetches: [], errors: [] });
});

test("it renders outside any request: no storage of the reader's or the writer's, no `c`, and no row from a route", async () => {
  const { task, sql, build } = sharedParts();
  const storage = new AsyncLocalStorage();
  const Theme = createContext("none");
  const Seen = ({ task }) => <p>{`${task.title} ${storage.getStore()} ${useContext(Theme)}`}</p>;
  Object.assign(Seen, { shared: true, subscribesTo: { task: tasks } });
  const { visitAs } = build(() => <Seen task={{ ...task(1), title: "for ann alone" }} />, {
    components: { Seen },
    setup: (app) => app.use((_c, next) => storage.run("reader", next)),
    wrap: (jsx, c) => <Theme.Provider value={c ? "request" : "no-request"}>{jsx}</Theme.Provider>,
  });
  const page = await visitAs("ann");
  await shows(page).toEqual(["a undefined no-request"]);
  storage.run("writer", () => sql("update tasks set title = 'z'"));
  await shows(page).toEqual(["z undefined no-request"]);
});

test("it follows what its latest render read, and a named stream", async () => {
  const { db, sql, build, fetches } = sharedParts(["a", "b", "c"]);
  sql("update tasks set rank = 2 where id = 1");
  let note = "";
  async function Pointer() {
    const [{ rank }] = await db.select().from(tasks).where(eq(tasks.id, 1));
    const [row] = await db.select().from(tasks).where(eq(tasks.id, rank));
    return row ? <p>{row.title + note}</p> : null;
  }
  Object.assign(Pointer, { shared: true, broadcasts: { stream: () => "notes" } });
  const { visitAs, live } = build(() => <Pointer />, { components: { Pointer } });
  const page = await visitAs("ann");
  for (const [statement, shown] of [
    ["update tasks set rank = 3 where id = 1", ["c"]],
    ["update tasks set title = 'z' where id = 3", ["z"]],
    ["delete from tasks where id = 3", []],
    ["insert into tasks (id, title) values (3, 'back')", ["back"]],
  ]) {
    sql(statement);
    await shows(page).toEqual(shown);
  }
  note = "!";
  await live.broadcast("notes");
  await shows(page).toEqual(["back!"]);
  expect(fetches).toEqual([]);

  // The page's token still names what the first render read.
  await page.hide();
  await expect.poll(() => live.stats().streams).toBe(0);
  sql("update tasks set title = 'missed' where id = 3");
  await page.show();
  await shows(page).toEqual(["missed!"]);
});

test("a deleted row removes it, and the row's return brings it back and keeps it live", async () => {
  const { Row, task, sql, build } = sharedParts();
  const page = await build(() => <Row task={task(1)} />).visitAs("ann");
  for (const [statement, shown] of [
    ["delete from tasks where id = 1", []],
    ["insert into tasks (id, title) values (1, 'a')", ["a"]],
    ["update tasks set title = 'z'", ["z"]],
  ]) {
    sql(statement);
    await shows(page).toEqual(shown);
  }
});

test("it never shows or keeps an uncommitted row", async () => {
  const { Row, task, sql, build, renders } = sharedParts();
  const first = task(1);
  const { app, visitAs } = build(() => <Row task={first} />);
  const page = await visitAs("ann");
  sql("update tasks set title = 'committed'; begin; update tasks set title = 'draft'");
  const loading = sender(app).load();
  await page.idle();
  sql("rollback");
  expect((await loading).main).toBe("<p>committed</p>");
  await shows(page).toEqual(["committed"]);
  expect(renders).not.toContain("draft");
});

test("a write that lands during its render is shown too", async () => {
  const { db, sql, build } = sharedParts();
  let during = "";
  async function Title() {
    const [{ title }] = await db.select().from(tasks);
    sql(during);
    during = "";
    return <p>{title}</p>;
  }
  Title.shared = true;
  const page = await build(() => <Title />, { components: { Title } }).visitAs("ann");
  during = "update tasks set title = 'second'";
  sql("update tasks set title = 'first'");
  await shows(page).toEqual(["second"]);
});

test("shared components and a LiveList of them inside it each render once for everyone", async () => {
  const { db, Row, sql, build, renders, fetches } = sharedParts();
  async function Board() {
    const rows = await db.select().from(tasks).where(eq(tasks.done, false));
    renders.push("board");
    return (
      <div>
        {rows.map((task) => (
          <Row task={task} />
        ))}
      </div>
    );
  }
  const Feed = () => <LiveList of={Row} orderBy={{ id: "desc" }} limit={1} />;
  Board.shared = Feed.shared = true;
  const { visitAs, errors } = build((c) => (c.req.path === "/" ? <Board /> : <Feed />), {
    components: { Board, Feed },
  });
  const boards = [await visitAs("ann"), await visitAs("bob")];
  renders.length = 0;
  sql("insert into tasks (title) values ('c')");
  for (const page of boards) await shows(page).toEqual(["a", "b", "c"]);
  expect(fetches).toEqual([]);
  for (const page of boards) await page.idle();

  const feeds = [await visitAs("ann", "/feed"), await visitAs("bob", "/feed")];
  sql("insert into tasks (title) values ('d')");
  for (const page of feeds) await shows(page).toEqual(["d"]);
  sql("update tasks set title = 'z' where title = 'd'");
  for (const page of feeds) await shows(page).toEqual(["z"]);
  for (const page of boards) await shows(page).toEqual(["a", "b", "c", "z"]);
  expect(renders.filter((title) => title !== "board")).toEqual(["c", "d", "z"]);
  expect(errors).toEqual([]);
});

test("with `every`, it is rendered again as time passes", async () => {
  let ticks = 0;
  const Clock = () => <p {...every(100)}>{Math.min(++ticks, 3)}</p>;
  Clock.shared = true;
  const page = await sharedParts()
    .build(() => <Clock />, { components: { Clock } })
    .visitAs("ann");
  await shows(page).toEqual(["3"]);
});

test("each server renders its own, and a page may move from one to another", async () => {
  const { Row, task, sql, build, renders } = sharedParts();
  const [first, second] = [0, 1].map(() => build(() => <Row task={task(1)} />));
  const [ann, bob] = [await first.visitAs("ann"), await second.visitAs("bob")];
  expect(renders).toEqual(["a", "a"]);
  await ann.hide();
  sql("update tasks set title = 'y'");
  first.app.fetch = second.app.fetch;
  await ann.show();
  await shows(ann).toEqual(["y"]);
  sql("update tasks set title = 'a'");
  for (const page of [ann, bob]) await shows(page).toEqual(["a"]);
});

import { integer, sqliteTable, text } from "drizzle-orm/sqlite-core";
import { Hono } from "hono";
import { html } from "hono/html";
import { jsx } from "hono/jsx";
import { action, createLive, LiveScript, toggle } from "hono-live";
import { sqlite } from "hono-live/sqlite";
import { afterEach, expect, test, vi } from "vitest";
import { z } from "zod";
import { createApp, SECRET } from "../../test/support/app.tsx";
import { createDatabase, tasks } from "../../test/support/database.ts";
import { sender } from "../../test/support/wire.ts";

afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

const component = (render, statics = {}) =>
  Object.assign(function Card(props) {
    return render(props);
  }, statics);

const start =
  (statics, options = {}) =>
  () =>
    createLive({ secret: SECRET, components: { Card: component(() => <p />, statics) }, ...options });

/** The message of the error that reaches the app's handler. */
async function slip(page, components = {}, options = {}) {
  const { app } = createApp({ components, page, ...options });
  app.onError((error, c) => c.text(error.message, 500));
  const { status, html } = await sender(app).load();
  return status === 500 ? html : "no error";
}

test.each([
  [{ authorise: () => false }, /Card\.authorise is not a static.*Did you mean Card\.authorize\?/],
  [{ subscribeTo: {} }, /Did you mean Card\.subscribesTo\?/],
  [{ authorize: undefined }, /Card\.authorize must be a function/],
  [{ state: [] }, /Card\.state must be an object/],
  [{ actions: { save() {} } }, /Card\.actions\.save must be made with action\(Card, …\)/],
  [{ actions: { save: action(LiveScript, () => {}) } }, /made with action\(Card, …\)/],
  [{ clientState: { open: false } }, /Card\.clientState\.open must be a Zod schema/],
  [{ state: { open: 1 }, clientState: { open: z.boolean() } }, /Card names "open" in more than one/],
  [{ subscribesTo: tasks }, /Card\.subscribesTo must be an object that names.*\{ task: tasks \}/],
  [{ broadcasts: "room" }, /Card\.broadcasts must be \{ stream, receive\? \}/],
  [{ css: "p { color: red }" }, /Card\.css must be made with css/],
  [{ subscribesTo: { task: tasks } }, /Card\.subscribesTo needs a database.*source: sqlite/],
])("a bad static stops createLive, by name: %#", (statics, message) => {
  expect(start(statics)).toThrow(message);
});

test("a table that can't be subscribed to is named, with the component and the fix", () => {
  const { client, db, source } = createDatabase();
  const other = sqliteTable("other", { id: integer().primaryKey() });
  expect(start({ subscribesTo: { row: other } }, { source })).toThrow(
    /Card\.subscribesTo\.row.*other.*schema/,
  );
  expect(start({ subscribesTo: { row: "tasks" } }, { source })).toThrow(/must be a Drizzle table/);
  expect(start({ subscribesTo: { row: { table: tasks, only: ["edit"] } } }, { source })).toThrow(/"update"/);
  source.close();
  client.exec("create table notes (body text)");
  const notes = sqliteTable("notes", { body: text() });
  expect(start({ subscribesTo: { note: notes } }, { source: sqlite(db, { notes }) })).toThrow(
    /Card\.subscribesTo\.note.*primary key/,
  );
  expect(() => sqlite({ select() {} }, {})).toThrow(/better-sqlite3/);
});

test.each([
  [{ secret: "short" }, /32 characters or more/],
  [{ secret: [] }, /32 characters or more/],
  [{ origin: [] }, /createLive\(\{ origin \}\) is not an option/],
  [{ origins: ["example.com"] }, /origins must be a list of origins/],
  [{ limits: { body: 1 } }, /limits\.body is not an option.*bodyBytes/],
  [{ limits: { streams: "9" } }, /limits\.streams must be a number above zero/],
  [{ source: Promise.resolve() }, /with `await`/],
  [{ components: [] }, /must be an object of components/],
  [{ components: { Card: undefined } }, /components \}\)\.Card must be a function component/],
])("a bad option stops createLive, by name: %#", (options, message) => {
  expect(start({}, options)).toThrow(message);
});

test("production refuses to start with no secret, and development makes one", () => {
  expect(start({}, { secret: undefined })().stats()).toMatchObject({ streams: 0 });
  vi.stubEnv("NODE_ENV", "production");
  expect(start({}, { secret: undefined })).toThrow(/needs a secret/);
});

test("live statics on an unlisted component are an error, so that its authorize is never skipped", async () => {
  const Card = component(() => <p>secret</p>, { authorize: () => false });
  expect(await slip(() => <Card />)).toBe(
    "Card has authorize but is not registered. Add it to createLive({ components }).",
  );
});

test.each([
  () => [<p />, <p />],
  () => "text",
  () => ["text", <p />],
  () => [<p />, "text"],
  () => [<Pair />],
  async () => <Later />,
])("a live component with anything but one root is an error: %#", async (render) => {
  const Card = component(render);
  expect(await slip(() => <Card />, { Card })).toMatch(/^Card must return one element or null/);
});

const Pair = () => [<p />, <p />];
const Later = async () => <Pair />;

test("a live document is an error", async () => {
  const Card = component(() => <body />);
  expect(await slip(() => <Card />, { Card })).toMatch(/^Card is live and returns <body>/);
});

test.each([
  [{ format: () => "" }, 'Card\'s prop "format"'],
  [{ options: { deep: [new (class Money {})()] } }, 'Card\'s prop "options.deep[0]"'],
  [{ later: Promise.resolve() }, 'Card\'s prop "later"'],
  [{ mark: Symbol("mark") }, 'Card\'s prop "mark"'],
])("a prop that can't be sealed is named: %#", async (props, start) => {
  const Card = component(() => <p />);
  expect(await slip(() => <Card {...props} />, { Card })).toContain(`${start} can't be sealed`);
});

test("a row prop that a re-render would load differently is an error", async () => {
  const { db, source } = createDatabase(["A"]);
  const task = db.select().from(tasks).get();
  const Card = component(() => <p />, { subscribesTo: { task: tasks } });
  const { app } = createApp({
    source,
    components: { Card },
    page: (c) => <Card task={rows[c.req.query("n")]} />,
  });
  app.onError((error, c) => c.text(error.message, 500));
  const rows = [{ id: 1, title: "A" }, { ...task, owner: "x" }, 1];
  const messages = await Promise.all(rows.map(async (_, n) => (await sender(app).load(`/?n=${n}`)).html));
  expect(messages).toEqual([
    expect.stringContaining('Card\'s "task" prop lacks projectId, done, rank'),
    expect.stringContaining('Card\'s "task" prop has owner'),
    expect.stringContaining('Card\'s "task" prop is not a row of tasks'),
  ]);
});

test("a handler that could never run is an error", async () => {
  const button = (onClick) => <button type="button" onClick={onClick} />;
  const Owner = component(() => <p />, { clientState: { open: z.boolean().default(false) } });
  Owner.actions = { save: action(Owner, () => {}) };
  const Unlisted = component(() => button(action(Unlisted, () => {})));
  const Mistyped = component(() => button(toggle(Mistyped, "opne")), { clientState: Owner.clientState });
  expect(await slip(() => button(() => {}))).toMatch(/^<button onClick> was given a plain function/);
  expect(await slip(() => button(Owner.actions.save), { Owner })).toMatch(/of Owner is used outside it/);
  expect(await slip(() => <Unlisted />, { Unlisted })).toMatch(/Add it to Unlisted\.actions/);
  expect(await slip(() => <Mistyped />, { Mistyped })).toMatch(/^Mistyped has no state named "opne"/);
  expect(Owner.actions.save).toThrow(/An action was called as a function/);
});

test("a live page that missed the middleware says where it goes", async () => {
  const Card = component(() => <p />);
  const live = createLive({ secret: SECRET, components: { Card } });
  const app = new Hono().get("/", (c) => live.render(c, <Card />));
  app.use(live.middleware()).onError((error, c) => c.text(error.message, 500));
  expect((await sender(app).load()).html).toMatch(/Put app\.use\(live\.middleware\(\)\) before the route/);
});

test("a viewer with no id is an error, not a token that works for everyone", async () => {
  expect(await slip(() => <p />, {}, { viewer: () => ({ userId: 1 }) })).toMatch(/string or number `id`/);
});

test("large props give one warning, in development", async () => {
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  const Card = component(() => <p />);
  await slip(() => ["a", "b"].map((letter) => <Card text={letter.repeat(5000)} />), { Card });
  expect(warn.mock.calls).toEqual([[expect.stringContaining("Card has over 4096 characters of props")]]);
});

test("statics that are set after createLive, as in an import cycle, count and are checked", async () => {
  const loadWith = async (statics) => {
    const Card = component(() => <p />);
    const { app } = createApp({ components: { Card }, page: () => <Card /> });
    Object.assign(Card, statics);
    app.onError((error, c) => c.text(error.message, 500));
    await sender(app).load();
    return sender(app).load();
  };
  expect((await loadWith({ authorize: () => false })).main).toBe("<!---->");
  expect((await loadWith({ state: { count: 0 } })).html).toContain("state");
  expect((await loadWith({ authorise: () => false })).html).toContain("Did you mean Card.authorize?");
});

test("Hono's JSX is an error that names the fix, not a blank page", async () => {
  const Card = component(() => jsx("p", {}));
  const Slow = async () => html`<p></p>`;
  expect(await slip(() => <Card />)).toMatch(/^Card returned Hono's JSX.*@jsxImportSource preact/);
  expect(await slip(() => <Card />, { Card })).toMatch(/^Card returned Hono's JSX/);
  expect(await slip(() => <Slow />)).toMatch(/^Slow returned Hono's JSX/);
  const live = createLive({ secret: SECRET, components: {} });
  const app = new Hono().get("/", (c) => live.render(c, jsx("html", {})));
  app.onError((error, c) => c.text(error.message, 500));
  expect((await sender(app).load()).html).toMatch(/^The route rendered Hono's JSX/);
});

test("an authorize that returns a truthy value refuses, and says why", async () => {
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  const Card = component(() => <p />, { authorize: ({ answer }) => answer });
  await slip(() => [true, false, undefined].map((answer) => <Card answer={answer} />), { Card });
  expect(warn.mock.calls).toEqual([]);
  await slip(() => <Card answer={{ id: 1 }} />, { Card });
  expect(warn.mock.calls).toEqual([[expect.stringContaining("Card.authorize returned a value that is not")]]);
});

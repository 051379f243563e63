import { Component, createContext } from "preact";
import { forwardRef, memo } from "preact/compat";
import { useContext } from "preact/hooks";
import { renderToString } from "preact-render-to-string";
import { expect, test } from "vitest";
import { createApp } from "../../test/support/app.tsx";
import { createDatabase, tasks } from "../../test/support/database.ts";
import { sender } from "../../test/support/wire.ts";
import { open } from "../testing/visit.fixture.ts";

test("a live root comes and goes through classes, memo, forwardRef and a vnode that is used twice", async () => {
  const { db, source } = createDatabase();
  const Inner = async () => ((await db.$count(tasks)) ? <b>Some</b> : null);
  const Remembered = memo(Inner);
  const Forwarded = forwardRef(async () => <Remembered />);
  class Classy extends Component {
    render() {
      return <Forwarded />;
    }
  }
  const Outer = () => <Classy />;
  const twice = <Outer />;
  Object.freeze(twice.props);
  const { app, errors } = createApp({ source, components: { Outer, Inner }, page: () => [twice, twice] });
  const page = await open(app, "/");
  await db.insert(tasks).values({ title: "Write" });
  await expect.poll(() => page.queryAllByText("Some").length).toBe(2);
  await db.delete(tasks);
  await expect.poll(() => page.queryAllByText("Some").length).toBe(0);
  expect(errors).toEqual([]);
});

const Secret = () => <b>Secret</b>;
Secret.authorize = () => false;

test("a component that calls renderToString itself leaves those after it live", async () => {
  const Source = () => <code>{renderToString(<i />)}</code>;
  const { app } = createApp({ components: { Secret }, page: () => [<Source />, <Secret />] });
  expect((await sender(app).load()).main).toBe("<code>&lt;i>&lt;/i></code><!---->");
});

test("memo and forwardRef can't be listed, and forwardRef is no way round authorize", async () => {
  for (const Card of [memo(() => null), forwardRef(() => null)])
    expect(() => createApp({ components: { Card } })).toThrow(/Card is live.*memo\(\)/);
  const Forwarded = forwardRef(Secret);
  const setup = (app) => app.onError((error, c) => c.text(error.code, 500));
  const { app } = createApp({ components: { Secret }, page: () => <Forwarded />, setup });
  expect((await sender(app).load()).html).toBe("wrapped-component");
});

test("wrap may be async", async () => {
  const Language = createContext("en");
  const Greeting = () => <p>{useContext(Language)}</p>;
  const wrap = async (jsx) => <Language.Provider value="de">{jsx}</Language.Provider>;
  const client = sender(createApp({ components: { Greeting }, page: () => <Greeting />, wrap }).app);
  const { main, instances } = await client.load();
  expect([main, (await client.render(instances[0])).html]).toEqual(["<p>de</p>", "<p>de</p>"]);
});

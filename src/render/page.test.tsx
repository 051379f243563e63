import { Hono } from "hono";
import { HTTPException } from "hono/http-exception";
import { createLive, LiveScript, pageUrl, viewer } from "hono-live";
import { Component, createContext, options } from "preact";
import { useContext, useMemo, useState } from "preact/hooks";
import { renderToString } from "preact-render-to-string";
import { expect, test } from "vitest";
import { createApp, SECRET } from "../../test/support/app.tsx";
import { createDatabase, tasks } from "../../test/support/database.ts";
import { sender } from "../../test/support/wire.ts";

const load = (options, path?) => sender(createApp(options).app).load(path);

test("a page has a doctype and its status; other JSX has no doctype", async () => {
  const live = createLive({ components: {}, secret: SECRET });
  const app = new Hono()
    .get("/", (c) => live.render(c, <html lang="en" />, 404))
    .get("/part", (c) => live.render(c, <p>Hi</p>));
  const page = await app.request("/");
  expect([page.status, await page.text()]).toEqual([404, '<!doctype html><html lang="en"></html>']);
  expect(page.headers.get("content-type")).toMatch(/^text\/html/);
  expect(await (await app.request("/part")).text()).toBe("<p>Hi</p>");
});

test("plain components render as in Preact: hooks, classes, context, fragments and raw HTML", async () => {
  const Theme = createContext("none");
  class Old extends Component {
    static contextType = Theme;
    render() {
      return <i>{this.context}</i>;
    }
  }
  function Hooked() {
    const [count] = useState(2);
    return (
      <>
        {useMemo(() => count * 2, [count])}
        <b style={{ width: 4 }}>{useContext(Theme)}</b>
      </>
    );
  }
  const jsx = () => (
    <Theme.Provider value="dark">
      <Old />
      <Hooked />
      <p dangerouslySetInnerHTML={{ __html: "<br>" }} />
      {[0, null, false, "<"]}
    </Theme.Provider>
  );
  expect((await load({ page: jsx })).main).toBe(renderToString(jsx()));
});

test("async components work at any depth, run together, and see the context above them", async () => {
  const Theme = createContext("none");
  let release = () => {};
  const both = new Promise((resolve) => {
    release = resolve;
  });
  const Themed = () => <i>{useContext(Theme)}</i>;
  async function Waits({ children }) {
    await both;
    return <p>{children}</p>;
  }
  async function Releases() {
    release();
    return <Themed />;
  }
  const ReturnsPromise = () => Promise.resolve("text");
  const { main } = await load({
    page: () => (
      <Theme.Provider value="dark">
        <Waits>
          <Waits>
            <ReturnsPromise />
          </Waits>
        </Waits>
        <Releases />
      </Theme.Provider>
    ),
  });
  expect(main).toBe("<p><p>text</p></p><i>dark</i>");
});

test("our hook is in Preact only while we render, and another library's hook still runs", async () => {
  const seen = [];
  const before = options.__b;
  const theirs = (vnode) => {
    seen.push(vnode.type);
    before?.(vnode);
  };
  options.__b = theirs;
  const href = "javascript:1";
  const Nested = () => <p title={renderToString(<a href={href}>a</a>)} />;
  const { main } = await load({ page: () => <Nested /> });
  const after = options.__b;
  options.__b = before;
  expect(main).toContain("href=&quot;javascript:1");
  expect([after, seen.includes(Nested)]).toEqual([theirs, true]);
});

test("a live component has no wrapper, keeps its id, and may be any element, another component or nothing", async () => {
  const Row = () => <tr id="mine" />;
  const Dot = () => <circle strokeWidth={2} />;
  const Choice = () => <option value="b">B</option>;
  const Nothing = () => null;
  const Inner = () => <hr />;
  const Outer = () => <Inner />;
  const client = sender(
    createApp({
      components: { Row, Dot, Choice, Nothing, Inner, Outer },
      page: () => (
        <>
          <Row />
          <svg role="presentation">
            <Dot />
          </svg>
          <select value="b">
            <Choice />
          </select>
          <Nothing />
          <Outer />
        </>
      ),
    }).app,
  );
  const alone = [
    '<tr id="mine"></tr>',
    '<circle stroke-width="2"></circle>',
    '<option value="b" selected>B</option>',
    "<!---->",
    "<hr/>",
    "<hr/>",
  ];
  const { main, instances } = await client.load();
  expect(main).toBe(
    `${alone[0]}<svg role="presentation">${alone[1]}</svg><select>${alone[2]}</select><!----><hr/>`,
  );
  const again = await Promise.all(instances.map((instance) => client.render(instance)));
  expect(again.map(({ html }) => html)).toEqual(alone);
});

test("props of every sealable kind come back as they were given, and can't be read in the page", async () => {
  const given = {
    text: "classified",
    zero: -0,
    nan: Number.NaN,
    big: 2n ** 70n,
    date: new Date(0),
    map: new Map([[1, new Set(["a"])]]),
    nested: [{ hole: undefined, empty: null }],
  };
  const seen = [];
  const Shows = (props) => {
    seen.push(props);
    return <p />;
  };
  const client = sender(createApp({ components: { Shows }, page: () => <Shows {...given} /> }).app);
  const { html, instances } = await client.load();
  await client.render(instances[0]);
  expect(seen).toStrictEqual([given, given]);
  expect(html + Buffer.from(instances[0].token.split(".")[1], "base64url")).not.toMatch(/classified|Shows/);
});

test("a live component sees the context of wrap, and never that of its parent", async () => {
  const App = createContext("none");
  const Local = createContext("none");
  const Reads = () => <p>{`${useContext(App)} ${useContext(Local)}`}</p>;
  const { app } = createApp({
    components: { Reads },
    wrap: (jsx, c) => <App.Provider value={c.req.header("x-theme")}>{jsx}</App.Provider>,
    page: () => (
      <Local.Provider value="local">
        <Reads />
      </Local.Provider>
    ),
  });
  const client = sender(app, { headers: { "x-theme": "dark" } });
  const { main, instances } = await client.load();
  expect([main, (await client.render(instances[0])).html]).toEqual(["<p>dark none</p>", "<p>dark none</p>"]);
});

test("pageUrl and viewer are the page's in a re-render too, and an error outside a render", async () => {
  const Where = async () => <p>{`${await viewer()?.id} ${pageUrl().href}`}</p>;
  const client = sender(createApp({ components: { Where }, page: () => <Where /> }).app, { viewer: "a" });
  const { main, instances } = await client.load("/caf%C3%A9/7?tab=1");
  expect(main).toBe("<p>a http://localhost/caf%C3%A9/7?tab=1</p>");
  expect((await client.render(instances[0], { search: "?tab=1" })).html).toBe(main);
  expect(viewer).toThrow(/viewer\(\) works only inside a render/);
  expect(pageUrl).toThrow(/pageUrl\(\) works only inside a render/);
});

test("renders for several viewers that overlap never see each other's viewer", async () => {
  const gates = [];
  async function Me() {
    await new Promise((resolve) => gates.push(resolve));
    return <Name />;
  }
  const Name = () => <p>{viewer()?.id}</p>;
  const { app } = createApp({ components: { Me }, page: () => <Me /> });
  const pages = ["a", "b", "c"].map((name) => sender(app, { viewer: name }).load());
  await expect.poll(() => gates.length).toBe(3);
  for (const open of gates.reverse()) open();
  expect((await Promise.all(pages)).map(({ main }) => main)).toEqual(["<p>a</p>", "<p>b</p>", "<p>c</p>"]);
});

test("an instance keeps its id when it moves or its other props change, and the same row may show twice", async () => {
  const { db, source } = createDatabase(["A", "B"]);
  const [a, b] = db.select().from(tasks).all();
  let rows = [a, b, a];
  const Row = ({ task }) => <li>{task.title}</li>;
  Row.subscribesTo = { task: tasks };
  const List = () => (
    <ul>
      {rows.map((task, index) => (
        <Row task={task} index={index} />
      ))}
    </ul>
  );
  const client = sender(createApp({ source, components: { List, Row }, page: () => <List /> }).app);
  const [list, ...before] = (await client.load()).instances;
  rows = [b, a, a];
  const [, ...after] = (await client.render(list)).instances;
  expect(new Set(before.map(({ id }) => id)).size).toBe(3);
  expect(after.map(({ id }) => id)).toEqual([before[1].id, before[0].id, before[2].id]);
});

test("LiveScript points at a content-hashed script that is cached for good, and takes a nonce", async () => {
  const { app } = createApp({ page: () => <LiveScript nonce="n0nce" /> });
  const [, src] = /<script src="([^"]+)" nonce="n0nce"/.exec((await sender(app).load()).main);
  expect(src).toMatch(/^\/_live\/assets\/[\w-]{8,}\.js$/);
  const { headers } = await app.request(src);
  expect(headers.get("cache-control")).toContain("immutable");
  expect(headers.get("content-type")).toMatch(/^text\/javascript/);
  expect((await app.request("/_live/assets/nothing.js")).status).toBe(404);
});

test("an HTTPException from a component answers the route, whatever its fallback", async () => {
  async function Missing() {
    throw new HTTPException(404);
  }
  Missing.errorFallback = <p>Sorry</p>;
  expect((await load({ components: { Missing }, page: () => <Missing /> })).status).toBe(404);
});

test("around wraps each render, and can neither skip one nor hide its failure", async () => {
  const log = [];
  const Child = ({ fails }) => {
    if (fails) throw new Error("broken");
    return <i />;
  };
  Child.errorFallback = <s />;
  const Parent = () => (
    <p>
      <Child />
      <Child fails />
    </p>
  );
  const around = async (work, next) => {
    log.push(work);
    if (work.component === "Child") await next().catch(() => {});
  };
  const { main } = await load({ components: { Parent, Child }, page: () => <Parent />, around });
  expect(main).toBe("<p><i></i><s></s></p>");
  expect(log).toEqual(["Parent", "Child", "Child"].map((component) => ({ kind: "render", component })));
});

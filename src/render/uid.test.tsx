import { Hono } from "hono";
import { createLive } from "hono-live";
import { uid } from "hono-live/ui";
import { expect, onTestFinished, test } from "vitest";

const Field = ({ name }) => <input name={name} id={uid()} />;

async function Later({ name, after }) {
  const first = uid();
  await after;
  return [
    <input name={`${name}1`} id={first} />,
    <input name={`${name}2`} id={uid()} />,
    <Field name={name} />,
  ];
}

const Panel = ({ name, children }) => (
  <div>
    <Field name={name} />
    {children}
  </div>
);

const Common = Object.assign(() => <Field name="common" />, { shared: true });

/** The inputs of a page that is made of one `live.html` call for each part, as `[name, id]`. */
async function inputs(...parts) {
  const live = createLive({ components: { Panel, Common }, secret: undefined });
  onTestFinished(() => live.close());
  const app = new Hono().use(live.middleware());
  app.get("/", async (c) => c.html((await Promise.all(parts.map((part) => live.html(c, part)))).join("")));
  const html = await (await app.request("/")).text();
  return [...html.matchAll(/name="(\w+)" id="([^"]+)"/g)].map(([, name, id]) => [name, id]);
}

const idsOf = async (jsx) => Object.fromEntries(await inputs(jsx));

test("ids differ across calls, instances, passed JSX and live.html calls, and repeat on the next load", async () => {
  const part = () => [
    <Field name="a" />,
    <Field name="a" />,
    <Later name="b" />,
    <Later name="b" />,
    <Panel name="c" />,
    <Panel name="c">
      <Field name="d" />
    </Panel>,
  ];
  const found = await inputs(part(), part());
  expect(new Set(found.map(([, id]) => id)).size).toBe(22);
  for (const [, id] of found) expect(id).toMatch(/^[a-z][\w-]+$/);
  expect(await inputs(part(), part())).toEqual(found);
});

test("a shared component has an id for each set of props", async () => {
  const found = await inputs([<Common room="a" />, <Common room="b" />]);
  expect(new Set(found.map(([, id]) => id)).size).toBe(2);
});

test("the order in which async components finish changes no id", async () => {
  const last = () => new Promise((resolve) => setImmediate(resolve));
  expect(await idsOf([<Later name="a" after={last()} />, <Later name="b" />])).toEqual(
    await idsOf([<Later name="a" />, <Later name="b" after={last()} />]),
  );
});

test("another component that comes or goes changes no id", async () => {
  const Help = () => <p id={uid()} />;
  expect(await idsOf([<Help />, <Field name="a" />])).toEqual(await idsOf(<Field name="a" />));
});

test.each([
  ["its own key", (name) => <Field key={name} name={name} />],
  ["a key around it", (name) => <p key={name}>{[<Field name={name} />]}</p>],
  ["an id around it", (name) => <p id={name}>{[<Later name={name} />]}</p>],
  [
    "the key of the live component that it is passed to",
    (name) => (
      <Panel key={name} name={`${name}0`}>
        {[<Field name={name} />]}
      </Panel>
    ),
  ],
])("an id follows %s when a list changes", async (_, row) => {
  expect(await idsOf(["c", "b", "a"].map(row))).toMatchObject(await idsOf(["a", "b"].map(row)));
});

test("outside a render it is an error", () => {
  expect(uid).toThrow("uid()");
});

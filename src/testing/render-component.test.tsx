import { action, css, LiveList, pageUrl, viewer } from "hono-live";
import { renderComponent } from "hono-live/testing";
import { createContext } from "preact";
import { useContext } from "preact/hooks";
import { expect, test } from "vitest";
import { createApp } from "../../test/support/app.tsx";
import { createDatabase, type Task, tasks } from "../../test/support/database.ts";
import { loadPeer } from "./peers.ts";

function Row({ task }: { task: Task }) {
  return (
    <tr>
      <td>{task.title}</td>
      <td>
        <button type="button" onClick={Row.actions.finish}>
          Done
        </button>
      </td>
    </tr>
  );
}
Row.subscribesTo = { task: tasks };
Row.authorize = () => viewer()?.id === "ann";
Row.actions = { finish: action(Row, () => {}) };

const task: Task = { id: 1, projectId: 1, title: "<Write>", done: false, rank: null };
const ann = { viewer: { id: "ann" } };

test("a plain component gives its HTML and queries, in a document of its own", async () => {
  const Field = async ({ label }: { label: string }) => (
    <p>
      <label for="name">{label}</label>
      <input id="name" value={pageUrl().pathname} />
    </p>
  );
  const first = await renderComponent(<Field label="First" />);
  const second = await renderComponent(<Field label="Second" />, { url: "/people" });
  expect(first.html).toBe('<p><label for="name">First</label><input id="name" value="/"></p>');
  expect(second.getByRole<HTMLInputElement>("textbox", { name: "Second" }).value).toBe("/people");
  expect(first.getByLabelText<HTMLInputElement>("First").value).toBe("/");
  expect(first.queryByText("Second")).toBeNull();
  expect("document" in globalThis || "window" in globalThis).toBe(false);
});

test("a live component renders with no `live`, also inside another, with no tokens in its HTML", async () => {
  const Table = () => <Row task={task} />;
  const { html, getByRole } = await renderComponent(<Table />, ann);
  expect(html).toBe('<tr><td>&lt;Write&gt;</td><td><button type="button">Done</button></td></tr>');
  expect(getByRole("button").textContent).toBe("Done");
});

test("a refusal and a null are both nothing", async () => {
  const Empty = () => null;
  Empty.css = css`p { color: red }`;
  expect((await renderComponent(<Row task={task} />, { viewer: { id: "bob" } })).html).toBe("");
  expect((await renderComponent(<Row task={task} />)).html).toBe("");
  expect((await renderComponent(<Empty />)).html).toBe("");
});

test("with `live` it has the app's database and providers, and holds to its list", async () => {
  const Theme = createContext("none");
  const { source } = createDatabase(["a", "b"]);
  const { live } = createApp({
    source,
    components: { Row },
    wrap: (jsx) => <Theme value="dark">{jsx}</Theme>,
  });
  const list = <LiveList of={Row} as="tbody" />;
  expect((await renderComponent(list, { live, ...ann })).getAllByRole("row")).toHaveLength(2);
  const Themed = () => <p>{useContext(Theme)}</p>;
  expect((await renderComponent(<Themed />, { live })).html).toBe("<p>dark</p>");
  const Unlisted = Object.assign(() => <p />, { state: {} });
  await expect(renderComponent(<Unlisted />, { live })).rejects.toThrow("createLive({ components })");
  await expect(renderComponent(list, ann)).rejects.toThrow("{ live }");
});

test("an error rejects, unless a fallback shows", async () => {
  const broken = (statics: object) =>
    Object.assign(() => {
      throw new Error("no luck");
    }, statics);
  for (const Broken of [broken({}), broken({ state: {} })])
    await expect(renderComponent(<Broken />)).rejects.toThrow("no luck");
  const Caught = broken({ errorFallback: <p>Sorry</p> });
  expect((await renderComponent(<Caught />)).html).toBe("<p>Sorry</p>");
  await expect(renderComponent(<Row task={{ id: 1 } as Task} />, ann)).rejects.toThrow("title");
});

test("a whole page keeps its head", async () => {
  const source = '<html lang="en"><head><title>Hi</title></head><body><h1>Hello</h1></body></html>';
  const { html, getByRole } = await renderComponent(
    <html lang="en">
      <head>
        <title>Hi</title>
      </head>
      <body>
        <h1>Hello</h1>
      </body>
    </html>,
  );
  expect(html).toBe(source);
  expect(getByRole("heading").textContent).toBe("Hello");
});

test("a missing peer gets the install command, and another failure is left as it is", async () => {
  const name = "a-peer-that-is-not-installed";
  await expect(loadPeer(name, () => import(name))).rejects.toThrow("npm install --save-dev happy-dom");
  await expect(loadPeer(name, () => Promise.reject(new Error("broken")))).rejects.toThrow(/^broken$/);
});

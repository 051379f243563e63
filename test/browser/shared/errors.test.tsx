import { action, cached, inUrl, LiveList, pageUrl, viewer } from "hono-live";
import { expect, onTestFinished, test, vi } from "vitest";
import { z } from "zod";
import { tasks } from "../../support/database.ts";
import { sender } from "../../support/wire.ts";
import { sharedParts, shows } from "./shared.fixture.tsx";

const refusal = (what: string) => new RegExp(`Card is shared.* uses ${what}.*remove Card\\.shared`);

test.each([
  ["state", () => ({ state: { count: 0 } })],
  ["receive", (Card) => ({ broadcasts: { stream: () => "news", receive: action(Card, () => {}) } })],
  ["client state that is not local", () => ({ clientState: { open: z.boolean().default(false) } })],
  ["client state that is not local", () => ({ clientState: { tab: inUrl(z.string().default("a")) } })],
])("createLive refuses a shared component with %s", (what, statics) => {
  const Card = () => <p />;
  Object.assign(Card, { shared: true }, statics(Card));
  expect(() => sharedParts().build(() => null, { components: { Card } })).toThrow(refusal(what));
});

const Own = () => <i />;
Own.subscribesTo = { task: tasks };
const viewerId = cached(() => viewer()?.id);
async function Later() {
  await null;
  return <i>{viewer()?.id}</i>;
}

test.each([
  ["viewer", "itself", () => viewer()?.id],
  ["viewer", "in a cached function that `authorize` has run", () => viewerId()],
  ["viewer", "in an async plain component", () => <Later />],
  ["pageUrl", "itself", () => String(pageUrl())],
  ["Own, which is live and not shared", "as a child", (task) => <Own task={task} />],
  ["Own, which is live and not shared", "in a LiveList", () => <LiveList of={Own} />],
  ["JSX in a prop", "as children", () => null, <b>passed</b>],
])("a shared render fails if it uses %s %s", async (what, _how, content, children) => {
  const { task, build } = sharedParts();
  const Card = () => <div>{content(task(1))}</div>;
  Object.assign(Card, { shared: true, authorize: () => viewerId() !== undefined });
  const thrown = [];
  const { app, errors } = build(() => (children ? <Card>{children}</Card> : <Card />), {
    components: { Card, Own },
    setup: (hono) => hono.onError((error, c) => c.text(String(thrown.push(error)), 500)),
  });
  const { status, html } = await sender(app, { viewer: "someone" }).load();
  expect(status).toBe(500);
  expect(html).not.toContain("someone");
  expect([...errors, ...thrown][0].message).toMatch(refusal(what));
});

test.each([
  ["keeps its last good HTML", undefined, "a"],
  ["shows its fallback", <p>sorry</p>, "sorry"],
])("when its render throws, it %s, and recovers", async (_name, errorFallback, shown) => {
  const { task, sql, build } = sharedParts();
  function Card({ task }) {
    if (task.title === "bad") throw new Error("Bad title");
    return <p>{task.title}</p>;
  }
  Object.assign(Card, { shared: true, subscribesTo: { task: tasks } }, errorFallback && { errorFallback });
  const { visitAs, errors } = build(() => <Card task={task(1)} />, { components: { Card } });
  const page = await visitAs("ann");
  for (const title of ["a", "z"]) {
    errors.length = 0;
    sql("update tasks set title = 'bad'");
    await expect.poll(() => errors[0]?.message).toBe("Bad title");
    await shows(page).toEqual([shown]);
    sql(`update tasks set title = '${title}'`);
    await shows(page).toEqual([title]);
  }
});

test("one that uses an ancestor's action is rendered for each page, with a warning, and works", async () => {
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  const { task, sql, build } = sharedParts();
  const Card = ({ task }) => (
    <button type="button" onClick={Counter.actions.add}>
      {task.title}
    </button>
  );
  Object.assign(Card, { shared: true, subscribesTo: { task: tasks } });
  const Counter = ({ count }) => (
    <div>
      <p>{count}</p>
      <Card task={task(1)} />
    </div>
  );
  Counter.state = { count: 0 };
  Counter.actions = { add: action(Counter, ({ props, set }) => set({ count: props.count + 1 })) };
  const { visitAs } = build(() => <Counter />, { components: { Card, Counter } });
  const [ann, bob] = [await visitAs("ann"), await visitAs("bob")];
  sql("update tasks set title = 'z'");
  await bob.click(await bob.findByText("z"));
  await ann.findByText("z");
  await shows(bob).toEqual(["1"]);
  await shows(ann).toEqual(["0"]);
  expect(warn.mock.calls).toEqual([[expect.stringContaining("Card is shared, but uses an action")]]);
});

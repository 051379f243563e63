import { action, inUrl, LiveList } from "hono-live";
import { expect, test } from "vitest";
import { z } from "zod";
import { createApp } from "../../test/support/app.tsx";
import { createDatabase, tasks } from "../../test/support/database.ts";
import { sender } from "../../test/support/wire.ts";

test.each([null, undefined, "text", Symbol("odd"), Object.create(null)].map((thrown) => [thrown]))(
  "an action and a render that throw what is not an Error (%#) are answered and reported",
  async (thrown) => {
    let broken = false;
    function Button() {
      if (broken) throw thrown;
      return <button type="button" onClick={Button.actions.fail} />;
    }
    Button.actions = { fail: action(Button, () => Promise.reject(thrown)) };
    const { app, errors } = createApp({ components: { Button }, page: () => <Button /> });
    const [button] = (await sender(app).load()).instances;
    broken = true;
    expect(await sender(app).act(button, "fail")).toMatchObject({
      status: 500,
      fragments: [{ failure: expect.stringContaining("Button threw") }],
    });
    expect([errors[0], errors.length]).toEqual([thrown, 2]);
  },
);

test("a URL whose state becomes something that JSON refuses doesn't break the page", async () => {
  const Count = ({ count }) => <p>{String(count)}</p>;
  Count.clientState = { count: inUrl(z.coerce.bigint().optional()) };
  const { app } = createApp({ components: { Count }, page: () => <Count /> });
  expect(await sender(app).load("/?count=5")).toMatchObject({ status: 200, main: "<p>undefined</p>" });
});

test("a list whose row component a deploy has dropped is outdated", async () => {
  const Row = () => <li />;
  Row.subscribesTo = { task: tasks };
  const before = createApp({
    source: createDatabase().source,
    components: { Row },
    page: () => <LiveList of={Row} />,
  });
  const [list] = (await sender(before.app).load()).instances;
  const after = createApp({ source: createDatabase().source });
  for (const deltas of [undefined, ["edits"]]) {
    const instances = [{ id: list.id, token: 0, deltas }];
    expect((await sender(after.app).render(list, { instances })).code).toBe("outdated");
  }
  expect(after.errors).toEqual([]);
});

test("an action in an attribute that is not an event is an error in development, and a ref is not", async () => {
  let element: (save: unknown) => unknown;
  const Editor = () => <div ref={() => {}}>{element(Editor.actions.save)}</div>;
  Editor.actions = { save: action(Editor, () => {}) };
  const setup = (app) => app.onError((error, c) => c.text(error.message, 500));
  const client = sender(createApp({ components: { Editor }, page: () => <Editor />, setup }).app);
  for (element of [
    (save) => <form action={save} />,
    (save) => <input type="submit" formAction={save} />,
    (save) => <a href={save}>Save</a>,
    () => <form action={async () => {}} />,
  ]) {
    expect((await client.load()).html).toMatch(/^<(form action|input formAction|a href)> .*onSubmit/);
  }
  element = () => <form action="/save" />;
  expect((await client.load()).main).toBe('<div><form action="/save"></form></div>');
});

import { ActionError, action } from "hono-live";
import { expect, test } from "vitest";
import { z } from "zod";
import { createApp } from "../support/app.tsx";
import { createDatabase, tasks } from "../support/database.ts";
import { sender } from "../support/wire.ts";
import { postForm } from "./plain-form.fixture.ts";

test("with JavaScript off, a form for an ancestor's action answers to the components around it too", async () => {
  const { db, source } = createDatabase(["Write"]);
  const ran = [];
  let refuser = "";
  const Row = () => <form onSubmit={Board.actions.save} />;
  Row.subscribesTo = { task: tasks };
  Row.authorize = () => refuser !== "row";
  const Panel = ({ children }) => <div>{children}</div>;
  Panel.authorize = (_, { action }) => !(refuser === "panel" && action === "save");
  const Board = () => (
    <Panel>
      <Row task={db.select().from(tasks).get()} />
    </Panel>
  );
  Board.actions = { save: action(Board, () => ran.push(refuser)) };
  const { app } = createApp({ source, components: { Board, Panel, Row }, page: () => <Board /> });
  const { html } = await sender(app).load();
  const statuses = [];
  for (refuser of ["row", "panel", "nobody"]) statuses.push((await postForm(app, html)).status);
  await db.delete(tasks);
  statuses.push((await postForm(app, html)).status);
  expect([statuses, ran]).toEqual([[403, 403, 303, 410], ["nobody"]]);
});

async function chain({ allowed = true, last = (_context) => {} } = {}) {
  const ran = [];
  const named = z.object({ name: z.string() });
  const Editor = () => <form onSubmit={Editor.actions.send} />;
  Editor.actions = { send: action(Editor, named, ({ props, params, call }) => call(props.onSend, params)) };
  const Dialog = () => <Editor onSend={Dialog.actions.pass} />;
  Dialog.state = { count: 0 };
  Dialog.actions = {
    pass: action(Dialog, named, ({ props, params, call, set }) => {
      ran.push(`pass ${props.count}`);
      set({ count: props.count + 1 });
      if (props.count) call(props.onDone, params);
      else call(Dialog.actions.pass, params);
    }),
  };
  const Page = () => <Dialog onDone={Page.actions.save} />;
  Page.authorize = (_, { action }) => allowed || action !== "save";
  Page.actions = {
    save: action(Page, named, (context) => {
      ran.push(`save ${context.params.name}`);
      return last({ ...context, again: Page.actions.save, beyond: Shell.actions.close });
    }),
  };
  const Shell = () => <Page />;
  Shell.actions = { close: action(Shell, () => ran.push("close")) };
  const { app, errors } = createApp({ components: { Shell, Page, Dialog, Editor }, page: () => <Shell /> });
  const response = await postForm(app, (await sender(app).load()).html, { name: "Ann" });
  return { response, text: await response.text(), ran, errors };
}

test("with JavaScript off, what an action queues with call() runs in order, with the state that was set", async () => {
  const { response, ran, errors } = await chain({ last: ({ redirect }) => redirect("/saved") });
  expect([response.status, response.headers.get("location")]).toEqual([303, "/saved"]);
  expect([ran, errors]).toEqual([["pass 0", "pass 1", "save Ann"], []]);
});

test("a call that is refused or fails is told, never taken for a success", async () => {
  const refused = await chain({ allowed: false });
  expect([refused.response.status, refused.ran]).toEqual([403, ["pass 0", "pass 1"]]);
  const failed = await chain({ last: () => Promise.reject(new ActionError("Taken")) });
  expect([failed.response.status, failed.text]).toEqual([422, expect.stringContaining("Taken")]);
});

test.each(["again", "beyond"])("a call that can't be run (%s) is a named error, on a page", async (which) => {
  const { response, errors } = await chain({
    last: (context) => context.call(context[which], context.params),
  });
  expect([response.status, response.headers.get("content-type")]).toEqual([
    500,
    expect.stringMatching("html"),
  ]);
  expect(errors).toMatchObject([{ code: "call-needs-script" }]);
});

import { action } from "hono-live";
import { expect, test } from "vitest";
import { open } from "../../src/testing/visit.fixture.ts";
import { createApp } from "../support/app.tsx";
import { sender } from "../support/wire.ts";
import { postForm } from "./plain-form.fixture.ts";

test.each([
  {
    reads: "only for an action",
    authorize: (props, { action }) => action !== "save" || !props.locked,
    renders: 5,
  },
  {
    reads: "by a pattern",
    authorize: ({ locked }, { action }) => action !== "save" || !locked,
    renders: 4,
  },
])(
  "a child's actions follow a prop that an ancestor's authorize reads $reads",
  async ({ authorize, renders }) => {
    let [saved, rendered] = [0, 0];
    function Save() {
      rendered++;
      return <button type="button" title="Save" onClick={Save.actions.save} />;
    }
    Save.actions = { save: action(Save, () => saved++) };
    const Lock = () => (
      <p>
        <button type="button" title="Unlock" onClick={Lock.actions.unlock} />
        <button type="button" title="Count" onClick={Lock.actions.count} />
        <Save />
      </p>
    );
    Lock.state = { locked: true, count: 0 };
    Lock.authorize = authorize;
    Lock.actions = {
      unlock: action(Lock, ({ set }) => set({ locked: false })),
      count: action(Lock, ({ set }) => set({ count: 1 })),
    };
    const page = await open(createApp({ components: { Lock, Save }, page: () => <Lock /> }).app, "/");
    for (const title of ["Save", "Count", "Unlock", "Save"]) await page.click(page.getByTitle(title));
    expect([saved, rendered]).toEqual([1, renders]);
  },
);

test("a live component in a fallback is not shown while the authorize above it throws, and is once it admits", async () => {
  let broken = true;
  const Inner = () => <b>Members only</b>;
  const Outer = () => <Inner />;
  Outer.errorFallback = <Inner />;
  Outer.authorize = () => !broken || Promise.reject(new Error("No answer"));
  const { app } = createApp({ components: { Outer, Inner }, page: () => <Outer /> });
  const client = sender(app);
  const { main, instances } = await client.load();
  expect(main).toBe("<!---->");
  broken = false;
  expect((await client.render(instances[0], client.holding(instances))).html).toBe("<b>Members only</b>");
});

test("an authorize that throws for an action stops it, and onError is told which", async () => {
  const [ran, origins] = [[], []];
  const Editor = () => <form onSubmit={Editor.actions.save} />;
  Editor.authorize = (_, { action }) => !action || Promise.reject(new Error("No answer"));
  Editor.actions = { save: action(Editor, () => ran.push("save")) };
  const onError = (_, origin) => origins.push(origin);
  const { app } = createApp({ components: { Editor }, page: () => <Editor />, onError });
  const { html, instances } = await sender(app).load();
  expect([(await sender(app).act(instances[0], "save")).status, (await postForm(app, html)).status]).toEqual([
    500, 500,
  ]);
  const origin = { kind: "action", component: "Editor", action: "save" };
  expect([ran, origins]).toEqual([[], [origin, origin]]);
});

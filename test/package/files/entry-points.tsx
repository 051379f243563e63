// Uses each entry point once, as an installed app would.
import assert from "node:assert/strict";
import { Hono } from "hono";
import { action, createLive, css, LiveList, LiveScript, viewer } from "hono-live";
import { createForm } from "hono-live/forms";
import { captureSql } from "hono-live/postgres";
import { previews } from "hono-live/previews";
import { redis } from "hono-live/redis";
import { sqlite } from "hono-live/sqlite";
import { renderComponent, visit } from "hono-live/testing";
import { one, slots, stimulus, styles } from "hono-live/ui";
import { type ComponentChildren, createContext } from "preact";
import { useContext } from "preact/hooks";
import { z } from "zod";
import { db, schema, tasks } from "./db.ts";
import { TaskRow } from "./tasks.tsx";

declare module "hono-live" {
  interface Register {
    viewer: { id: number; name: string };
  }
}

// An app that writes declarations must be able to name the types of what it exports.
export const form = createForm({ locale: "en" });
export const menu = stimulus("menu");

const Greeting = createContext("none");
const look = styles({ base: "p-2", variants: { wide: { true: "p-4" } } });
const Title = async () => <h1>{`${useContext(Greeting)} ${await db.$count(tasks)}`}</h1>;

function Card({ children }: { children: ComponentChildren }) {
  const { title, content } = slots(children, { title: one(Title) });
  return (
    <div class={look({ wide: true })}>
      {title}
      {content}
    </div>
  );
}
Card.css = css`h1 { color: teal }`;

const Frame = ({ children }: { children: ComponentChildren }) => (
  <main title={viewer()?.name}>{children}</main>
);

function Editor() {
  const f = form(Editor.actions.save);
  return (
    <Card>
      <Title />
      <f.Form>
        <f.Field name="title" />
        <f.Submit>Save</f.Submit>
      </f.Form>
    </Card>
  );
}
Editor.actions = {
  save: action(Editor, z.object({ title: z.string().min(1) }), ({ params }) =>
    db.insert(tasks).values(params),
  ),
};

await db.delete(tasks);
const live = createLive({
  source: sqlite(db, schema),
  components: { Editor, Frame, TaskRow },
  secret: undefined,
  wrap: (jsx) => <Greeting.Provider value="Tasks:">{jsx}</Greeting.Provider>,
});
const app = new Hono();
app.use(live.middleware({ app }));
app.route("/previews", previews(live, { Editor: { empty: () => <Editor /> } }));
app.get("/", (c) =>
  live.render(
    c,
    <html lang="en">
      <head>
        <LiveScript />
      </head>
      <body>
        <Frame>
          <Editor />
          <LiveList of={TaskRow} as="ul" orderBy={{ id: "desc" }} />
        </Frame>
      </body>
    </html>,
  ),
);

assert.match((await renderComponent(<Editor />, { live })).html, /class="p-4"/);
assert.match(await (await app.request("/previews")).text(), /Editor/);
const page = await visit(app, "/");
await page.type(page.getByLabelText(/Title/), "Typed");
await page.click(page.getByText("Save"));
await page.findByText("Tasks: 1");
await page.findByText("Typed");
await page.close();
await live.close();
assert.deepEqual([typeof captureSql, typeof redis], ["function", "function"]);
console.log("All entry points work.");

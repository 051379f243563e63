import { Hono } from "hono";
import { getCookie, setCookie } from "hono/cookie";
import { ActionError, action, createLive, LiveScript } from "hono-live";
import { form } from "hono-live/forms";
import { expect, onTestFinished, test } from "vitest";
import { z } from "zod";
import { SECRET } from "../../support/app.tsx";
import { idle, listen, open, text } from "../harness.ts";
import { control, entries, focused, messages } from "./site.fixture.tsx";

const Note = z.object({
  title: z.string().min(3),
  body: z.string(),
  tags: z.array(z.string()),
  pin: z.string(),
});

function Built() {
  const f = form(Editor.actions.save, { values: { tags: ["a"] } });
  return (
    <f.Form novalidate>
      <f.Field name="title" />
      <f.Field name="body" as="textarea" />
      <f.Field name="tags" choices={["a", "b"]} />
      <f.Field name="pin" as="password" />
      <f.Submit />
    </f.Form>
  );
}

const ByHand = () => (
  <form onSubmit={Editor.actions.save}>
    <input name="title" />
    <textarea name="body" />
    <input type="checkbox" name="tags" value="a" checked />
    <input type="checkbox" name="tags" value="b" />
    <input type="password" name="pin" />
    <button type="submit">Save</button>
  </form>
);

let renders = 0;

function Editor({ byHand }) {
  return (
    <section>
      <output>{++renders}</output>
      {byHand ? <ByHand /> : <Built />}
    </section>
  );
}
Editor.broadcasts = { stream: () => "editor" };
Editor.actions = {
  save: action(Editor, Note, ({ params, c, redirect }) => {
    setCookie(c, "last", params.title);
    if (params.title === "taken") throw new ActionError("That is taken", { field: "title" });
    if (params.title === "away") redirect("/elsewhere?x=1");
  }),
};

async function site({ withApp = true, byHand = false, browser = { javaScriptEnabled: false } } = {}) {
  const live = createLive({ secret: SECRET, components: { Editor } });
  onTestFinished(() => live.close());
  const app = new Hono();
  const route = { showsEditor: true };
  app.use(live.middleware(withApp ? { app } : {}));
  app.get("*", (c) =>
    live.render(
      c,
      <html lang="en">
        <head>
          <LiveScript />
        </head>
        <body>
          <h1>{c.req.query("q")}</h1>
          <h2>{getCookie(c, "last")}</h2>
          {route.showsEditor && <Editor byHand={byHand} />}
        </body>
      </html>,
    ),
  );
  const { url } = await listen(app);
  const start = `${url}/notes/7?q=%C3%A9t%C3%A9`;
  const page = await open(start, browser);
  async function submit(title) {
    await control(page, "title").fill(title);
    const answer = page.waitForResponse("**/_live/form");
    await Promise.all([page.waitForEvent("load"), page.getByText("Save").click()]);
    return answer;
  }
  return { page, url, start, live, route, submit };
}

async function fillRest(page) {
  await control(page, "body").fill("\n</textarea>\nx");
  await page.locator("[value=a]").uncheck();
  await page.locator("[value=b]").check();
  await control(page, "pin").fill("hunter2");
}
const KEPT = ['title=">', "body=\n</textarea>\nx", "tags=b", "pin="];

test.each([false, true])(
  "failure is the whole page as a 422, and success a 303 (by hand: %s)",
  async (byHand) => {
    const { page, url, start, submit } = await site({ byHand });
    await fillRest(page);
    const failed = await submit('">');
    expect([failed.status(), failed.headers()["cache-control"]]).toEqual([422, "no-store"]);
    expect(await page.textContent("h1")).toBe("été");
    expect(await entries(page)).toEqual(KEPT);
    expect(await page.getByRole("alert").textContent()).toContain("Use at least 3 characters");
    await focused(page).toBe("title");

    await submit("taken");
    expect(await page.getByRole("alert").textContent()).toContain("That is taken");
    expect(await page.context().cookies()).toMatchObject([{ name: "last", value: "taken" }]);

    expect((await submit("fine")).status()).toBe(303);
    expect([page.url(), await page.textContent("h2")]).toEqual([start, "fine"]);
    expect(await entries(page)).toEqual(["title=", "body=", "tags=a", "pin="]);
    await submit("away");
    expect(page.url()).toBe(`${url}/elsewhere?x=1`);
  },
);

test.each([
  ["the middleware has no app", false],
  ["the page no longer shows the form", true],
])("when %s, failure is the component alone, with a link back", async (_, withApp) => {
  const { page, start, route, submit } = await site({ withApp });
  route.showsEditor = !withApp;
  await fillRest(page);
  expect((await submit('">')).status()).toBe(422);
  expect(await page.locator("h1").count()).toBe(0);
  expect(await entries(page)).toEqual(KEPT);
  expect(await messages(page)).toEqual({ title: "Use at least 3 characters" });
  expect(await page.getByRole("link", { name: "Back to the page" }).evaluate((link) => link.href)).toBe(
    start,
  );
  await submit("fine");
  expect(page.url()).toBe(start);
});

test("a form that is posted before the client has loaded keeps its values and errors once it is live", async () => {
  const before = (page) => page.route("**/_live/assets/*", (route) => route.abort(), { times: 1 });
  const { page, live, submit } = await site({ browser: { plain: true, routes: true, before } });
  await fillRest(page);
  await submit('">');
  await idle(page);
  const shown = await page.textContent("output");
  await live.broadcast("editor");
  await text(page, "output").not.toBe(shown);
  expect(await entries(page)).toEqual(KEPT);
  expect(await messages(page)).toEqual({ title: "Use at least 3 characters" });

  await control(page, "title").fill("fine");
  await page.getByText("Save").click();
  await expect.poll(() => entries(page)).toEqual(["title=", "body=", "tags=a", "pin="]);
});

import { createRequire } from "node:module";
import { action } from "hono-live";
import { form, parseForm } from "hono-live/forms";
import { expect } from "vitest";
import { createApp } from "../../support/app.tsx";
import { idle, listen, open } from "../harness.ts";

/** The three ways that a form reaches the server, which must all give the same result. */
export const WAYS = ["live", "JavaScript off", "ordinary route"];

/**
 * Serves one form. `fields(f)` renders it, `saved` collects what passed the schema, and `values` may be a
 * function, to follow what was saved.
 */
export async function formSite({
  way = "live",
  schema,
  fields,
  values = undefined,
  run = undefined,
  build = form,
  formProps = {},
  submit = (save) => save,
  app: appOptions = {},
  browser = {},
}) {
  const saved = [];
  let renders = 0;
  const initial = () => (typeof values === "function" ? values(saved.at(-1)) : values);
  const layout = (f) => (
    <f.Form {...formProps}>
      {fields(f)}
      <f.Submit id="save" />
    </f.Form>
  );

  function Editor() {
    return (
      <div>
        <output id="renders">{++renders}</output>
        {layout(build(submit(Editor.actions.save), { id: "f", values: initial() }))}
      </div>
    );
  }
  Editor.broadcasts = { stream: () => "editor" };
  Editor.actions = {
    save: action(Editor, schema, async (context) => {
      await run?.(context);
      saved.push(context.params);
    }),
  };

  const Ordinary = ({ values = initial(), errors = undefined }) =>
    layout(build(schema, { url: "/", id: "f", values, errors }));
  const { app, live, errors } = createApp({
    components: { Editor },
    page: () => [<h1>Form</h1>, way === "ordinary route" ? <Ordinary /> : <Editor />],
    ...appOptions,
  });
  app.post("/", async (c) => {
    const result = await parseForm(c, schema);
    if (result.success) {
      saved.push(result.data);
      return c.redirect("/", 303);
    }
    const page = (
      <html lang="en">
        <head>
          <title>Test</title>
        </head>
        <body>
          <main>
            <h1>Form</h1>
            <Ordinary {...result} />
          </main>
        </body>
      </html>
    );
    return live.render(c, page, 422);
  });

  const { url } = await listen(app);
  const plain = way !== "live";
  const page = await open(url, { plain, javaScriptEnabled: way !== "JavaScript off", ...browser });

  /** Presses a submit button, waits for the page to show the answer, and gives that answer's status. */
  async function save(button = "#save") {
    const answer = page.waitForResponse(
      (response) =>
        /^\/(_live\/(action|form))?$/.test(new URL(response.url()).pathname) &&
        response.request().method() === "POST" &&
        !response.request().postData()?.includes('"intent"'),
    );
    const loaded = plain && page.waitForEvent("load");
    await page.click(button);
    const status = (await answer).status();
    await (loaded || idle(page));
    return status;
  }

  /** Re-renders the form in the background, as another user's write would. */
  async function patch() {
    const before = await page.textContent("#renders");
    await live.broadcast("editor");
    await expect.poll(() => page.textContent("#renders")).not.toBe(before);
    await idle(page);
  }

  return { page, url, live, errors, saved, save, patch };
}

export const control = (page, name) => page.locator(`[name="${name}"]:not([type=hidden])`);

/** Each invalid field's message, found as a screen reader finds it. */
export const messages = (page) =>
  page
    .locator("[aria-invalid=true]")
    .evaluateAll((elements) =>
      Object.fromEntries(
        elements.map((element) => [
          element.getAttribute("name") ?? element.id,
          document.getElementById(element.getAttribute("aria-describedby").split(" ").at(-1)).textContent,
        ]),
      ),
    );

/** What the form would send now, less the library's own fields. */
export const entries = (page) =>
  page
    .locator("form")
    .evaluate((element) =>
      [...new FormData(element)]
        .filter(([name]) => !name.startsWith("_live"))
        .map(([name, value]) => `${name}=${value.name ?? value}`),
    );

export const focused = (page) =>
  expect.poll(() =>
    page.evaluate(() => document.activeElement.getAttribute("name") ?? document.activeElement.textContent),
  );

export const file = (name, text = "hello", mimeType = "text/plain") => ({
  name,
  mimeType,
  buffer: Buffer.from(text),
});

const { source: axeSource } = createRequire(import.meta.url)("axe-core");

/** What axe-core finds wrong. It needs JavaScript on. */
export async function violations(page) {
  await page.evaluate(axeSource);
  const { violations } = await page.evaluate(() => window.axe.run());
  return violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
}

/** Holds whoever calls `wait()` until `open()`. `reached` tells that someone has. */
export function gate() {
  let open: () => void;
  let reach: (value?: unknown) => void;
  const opened = new Promise((resolve) => {
    open = () => resolve(true);
  });
  const reached = new Promise((resolve) => {
    reach = resolve;
  });
  const wait = () => {
    reach();
    return opened;
  };
  return { open, reached, wait };
}

/** The bodies of the page's actions from now on; `"multipart"` for one with files. */
export function requestsOf(page) {
  const requests = [];
  page.on("request", (request) => {
    if (!request.url().endsWith("/_live/action")) return;
    requests.push(request.headers()["content-type"].includes("json") ? request.postDataJSON() : "multipart");
  });
  return requests;
}

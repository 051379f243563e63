import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { createForm, parts } from "hono-live/forms";
import { renderComponent } from "hono-live/testing";
import { expect, test } from "vitest";
import { z } from "zod";
import { idle } from "../harness.ts";
import { Money } from "./money.fixture.tsx";
import { RichText } from "./rich-text.fixture.tsx";
import { control, formSite, messages, violations, WAYS } from "./site.fixture.tsx";

const german = { "label.price": "Preis", "error.number": "Eine Zahl wie {example}" };
const build = createForm({
  locale: "de-DE",
  translate: (key) => german[key],
  components: { Money, RichText, Input: (props) => <parts.Input class="ours" {...props} /> },
});

test.each(WAYS)("a money field is shown and read in the form's locale and wording: %s", async (way) => {
  const { page, save, saved } = await formSite({
    way,
    build,
    schema: z.object({ price: z.number().min(0), note: z.string() }),
    fields: (f) => [<f.Field name="price" as="Money" currency="€" />, <f.Field name="note" />],
    values: (last) => last ?? { price: 1234.5 },
  });
  const price = page.getByLabel("Preis");
  expect(await price.inputValue()).toBe("1.234,50");
  expect(await control(page, "note").getAttribute("class")).toBe("ours");
  await save();
  await price.fill("12.5");
  await save();
  expect(await messages(page)).toEqual({ price: "Eine Zahl wie 1234,5" });
  expect(await price.inputValue()).toBe("12.5");
  await price.fill("2000,5");
  await save();
  expect(saved.map((params) => params.price)).toEqual([1234.5, 2000.5]);
  expect(await price.inputValue()).toBe("2.000,50");
});

test("one field renders alone, with its label and error", async () => {
  function Price() {
    const options = { url: "/", values: { price: 1.5 }, errors: { price: "Too low" } };
    const f = build(z.object({ price: z.number() }), options);
    return <f.Field name="price" as="Money" currency="€" />;
  }
  const { getByRole } = await renderComponent(<Price />);
  expect(getByRole("textbox", { name: "Preis", description: "Too low" }).value).toBe("1,50");
});

test("the manual shows the controls that are tested here", () => {
  const read = (path) => readFileSync(new URL(path, import.meta.url), "utf8");
  for (const name of ["money.fixture.tsx", "rich-text.fixture.tsx", "rich-text.client.js"])
    expect(read("../../../docs/forms-custom.md")).toContain(read(name));
});

const trix = readFileSync(createRequire(import.meta.url).resolve("trix/dist/trix.umd.min.js"), "utf8");

function richTextSite(options) {
  return formSite({
    build,
    schema: z.object({ body: z.string().min(1) }),
    fields: (f) => <f.Field name="body" as="RichText" />,
    app: {
      head: [<script src="/trix.js" />, <style>{"trix-editor { min-height: 5em }"}</style>],
      setup: (app) => {
        app.get("/trix.js", (c) => c.body(trix, 200, { "content-type": "text/javascript" }));
        // Trix writes styles of its own.
        app.use((c, next) => {
          c.header("content-security-policy", "default-src 'self'; style-src 'self' 'unsafe-inline'");
          return next();
        });
      },
    },
    ...options,
  });
}

test("Trix follows the server until it is edited, keeps its draft, and is reset by its own save", async () => {
  // Trix wraps these in a div as it loads them, which must not count as an edit.
  let body = "First";
  const { page, patch, save, saved } = await richTextSite({
    values: () => ({ body }),
    formProps: { validate: "blur" },
    run: () => {
      body = "";
    },
  });
  const editor = page.locator("trix-editor");
  const shown = () => expect.poll(() => editor.textContent());
  await shown().toBe("First");
  body = "Second";
  await patch();
  await shown().toBe("Second");

  await editor.click();
  await page.keyboard.press("End");
  await page.keyboard.press("Control+b");
  await page.keyboard.insertText(" dra");
  await shown().toBe("Second dra");
  body = "Third";
  await patch();
  await page.keyboard.insertText("ft");
  await shown().toBe("Second draft");
  await save();
  expect(saved).toEqual([{ body: "<div>Second<strong> draft</strong></div>" }]);
  await shown().toBe("");

  await save();
  expect(await editor.getAttribute("aria-invalid")).toBe("true");
  expect(await page.locator("trix-editor:focus").count()).toBe(1);
  expect(await violations(page)).toEqual([]);
  await page.keyboard.insertText("Again");
  await shown().toBe("Again");
  await editor.blur();
  await expect.poll(() => messages(page)).toEqual({});
  await idle(page);
  await save();
  await shown().toBe("");
});

test("with JavaScript off, the rich-text field is a textarea", async () => {
  const { page, save, saved } = await richTextSite({ way: "JavaScript off", values: { body: "<p>A</p>" } });
  await page.getByLabel("Body").pressSequentially("B");
  await save();
  expect(saved).toEqual([{ body: "B<p>A</p>" }]);
});

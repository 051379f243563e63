import { action, classWhen, on } from "hono-live";
import { expect, test } from "vitest";
import { z } from "zod";
import { idle } from "../harness.ts";
import { stage } from "./stage.fixture.ts";

// A form's fields shadow its properties.
const NAMES = ["form", "elements", "method", "action", "name", "id", "type", "style", "matches", "dataset"];

test("fields may have the names of a form's own properties", async () => {
  const received = [];
  const fields = NAMES.map((name) => <input name={name} value={name} />);
  const Editor = () => (
    <div>
      <form onSubmit={Editor.actions.save}>
        {fields}
        <input type="checkbox" name="urgent" onChange={Editor.actions.tick} />
        <button type="submit" id="save" />
      </form>
      <dialog open>
        <form method="dialog">
          {fields}
          <button type="submit" id="close" onClick={Editor.actions.close} />
        </form>
      </dialog>
    </div>
  );
  const record = (shape) => action(Editor, z.object(shape), ({ params }) => received.push(params));
  Editor.actions = {
    save: record(Object.fromEntries(NAMES.map((name) => [name, z.string()]))),
    tick: record({ urgent: z.boolean() }),
    close: record({}),
  };
  const { page } = await stage({ components: { Editor }, page: () => <Editor /> });
  for (const selector of ["#close", "[name=urgent]", "#save"]) await page.click(selector);
  await idle(page);
  expect(received).toEqual([{}, { urgent: true }, Object.fromEntries(NAMES.map((name) => [name, name]))]);
  expect(await page.isVisible("dialog")).toBe(false);
});

test("such fields don't break the form's own handlers, bindings or style", async () => {
  const Editor = ({ clicks }) => (
    <form
      style={`order: ${clicks}`}
      {...on("click", Editor.actions.count.disableWith("Counting"))}
      {...classWhen(Editor, "marked", "marked")}
    >
      {NAMES.map((name) => (
        <input name={name} />
      ))}
    </form>
  );
  Editor.state = { clicks: 0 };
  Editor.clientState = { marked: z.boolean().default(false) };
  Editor.actions = {
    count: action(Editor, ({ props, set }) => set({ clicks: props.clicks + 1, marked: true })),
  };
  const { page } = await stage({ components: { Editor }, page: () => <Editor /> }, { bypassCSP: true });
  // As a script would, so that the patch has to change one declaration and keep the other.
  await page.$eval("form", (form) => form.setAttribute("style", "order: 0; color: red"));
  await page.click("[name=name]", { modifiers: ["Shift"] });
  await expect.poll(() => page.getAttribute("form.marked", "style")).toBe("order: 1; color: red;");
});

// @vitest-environment happy-dom
import { Application, Controller } from "@hotwired/stimulus";
import { renderToString } from "preact-render-to-string";
import { expect, test } from "vitest";
import { mergeProps } from "./merge-props.ts";
import { stimulus } from "./stimulus.ts";

const menu = stimulus("admin--menu");

test("Stimulus reads back the targets, values, classes and actions", async () => {
  const values = { pageSize: 0, open: false, label: '"a" & <b>', tags: ["x"], filter: { a: null } };
  document.body.innerHTML = renderToString(
    <div {...menu.controller()} {...menu.value(values)} {...menu.class("isActive", "bold red")}>
      <button
        type="button"
        {...mergeProps(menu.target("item", "first"), menu.action("pick"), menu.action({ click: "close" }))}
      />
    </div>,
  );
  const calls = [];
  class Menu extends Controller {
    static targets = ["item", "first"];
    static classes = ["isActive"];
    static values = { pageSize: Number, open: Boolean, label: String, tags: Array, filter: Object };
    pick = () => calls.push("pick");
    close = () => calls.push("close");
  }
  const application = Application.start();
  application.register("admin--menu", Menu);
  await expect.poll(() => application.controllers.length).toBe(1);

  const [controller] = application.controllers;
  expect(Object.fromEntries(Object.keys(values).map((name) => [name, controller[`${name}Value`]]))).toEqual(
    values,
  );
  expect(controller.isActiveClasses).toEqual(["bold", "red"]);
  expect(controller.itemTarget).toBe(controller.firstTarget);
  controller.itemTarget.click();
  expect(calls).toEqual(["pick", "close"]);
  application.stop();
});

test("an action map takes filters, global targets and several methods", () => {
  expect(menu.action({ "keydown.esc@window": ["close", "blur:prevent"] })).toEqual({
    "data-action": "keydown.esc@window->admin--menu#close keydown.esc@window->admin--menu#blur:prevent",
  });
  expect(menu.action("input", "filter")).toEqual({ "data-action": "input->admin--menu#filter" });
});

test("a missing value leaves the controller's default, and a date is ISO text", () => {
  expect(menu.value({ a: null, b: undefined, due: new Date(0) })).toEqual({
    "data-admin--menu-due-value": "1970-01-01T00:00:00.000Z",
  });
});

test.each(["", "menu tip", "menu#open"])("%j is refused as an identifier", (name) => {
  expect(() => stimulus(name)).toThrow("can't name a Stimulus controller");
});

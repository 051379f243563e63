import { expect, test } from "vitest";
import { mergeProps } from "./merge-props.ts";

test("classes are joined under one name, and the later of two conflicting ones wins", () => {
  expect(mergeProps({ class: "card px-2 py-1" }, { className: "px-4" }, { class: null })).toEqual({
    class: "card py-1 px-4",
  });
});

test("controllers and their actions are joined, each once", () => {
  expect(
    mergeProps(
      { "data-controller": "menu", "data-action": "click->menu#open" },
      { "data-controller": " tip  menu", "data-action": "tip#show click->menu#open" },
    ),
  ).toEqual({ "data-controller": "menu tip", "data-action": "click->menu#open tip#show" });
});

test("otherwise the last value wins, unless it is undefined", () => {
  expect(
    mergeProps({ id: "a", type: "button", hidden: true, title: "x", online: [1] }, false, null, {
      id: "b",
      type: undefined,
      hidden: false,
      title: null,
      online: [2],
    }),
  ).toEqual({ id: "b", type: "button", hidden: false, title: null, online: [2] });
});

test("actions for one event are all kept, in order and each once", () => {
  const [save, close, log] = [() => {}, () => {}, () => {}];
  expect(mergeProps({ onClick: save }, { onClick: save }).onClick).toBe(save);
  expect(mergeProps({ onClick: save }, { onClick: [close, save] }, { onClick: log }).onClick).toEqual([
    save,
    close,
    log,
  ]);
  expect(mergeProps({ onClick: save }, { onClick: null }).onClick).toBeNull();
});

test("the library's spreads pass through untouched", () => {
  const binding = { key: "query" };
  expect(mergeProps({ "live:bind": binding }, { class: "a" })["live:bind"]).toBe(binding);
});

test("its inputs are not changed, and a prototype-named key stays a key", () => {
  const parsed = Object.freeze(JSON.parse('{ "__proto__": { "admin": true }, "class": "a" }'));
  const merged = mergeProps(parsed, { class: "b" });
  expect(merged.admin).toBeUndefined();
  expect(merged.class).toBe("a b");
});

import { expect, test } from "vitest";
import { styles } from "./styles.ts";

const button = styles({
  base: "rounded px-2",
  variants: { tone: { calm: "bg-white", loud: "bg-red-500" }, wide: { true: "px-8", false: "w-fit" } },
  compoundVariants: [{ tone: "loud", wide: true, class: "uppercase" }],
  defaultVariants: { tone: "calm" },
});

test("defaults, booleans and combinations pick classes, and the later of two conflicting ones wins", () => {
  expect(button()).toBe("rounded px-2 bg-white w-fit");
  expect(button({ tone: "loud", wide: true })).toBe("rounded bg-red-500 px-8 uppercase");
  expect(button({ class: "bg-black" })).toBe("rounded px-2 w-fit bg-black");
});

test("styles inherit", () => {
  const pill = styles({ extend: button, base: "rounded-full" });
  expect(pill({ tone: "loud" })).toBe("px-2 rounded-full bg-red-500 w-fit");
});

test("one variant styles a group of elements", () => {
  const card = styles({
    slots: { root: "p-4", title: "text-lg" },
    variants: { dense: { true: { root: "p-1", title: "text-sm" } } },
  });
  const { root, title } = card({ dense: true });
  expect([root(), title()]).toEqual(["p-1", "text-sm"]);
});

import fc from "fast-check";
import { expect, test } from "vitest";
import { redirectTarget } from "./redirect.ts";

const PAGE = "https://app.example/a/b?x=1";

test.each([
  ["/c", "/c"],
  ["c?y=2#z", "/a/c?y=2#z"],
  ["?y=2", "/a/b?y=2"],
  ["https://app.example/c", "/c"],
  ["/.//other.example", "/.//other.example"],
  ["/c\r\nSet-Cookie: a", "/cSet-Cookie:%20a"],
  ["https://www.app.example/c", "https://www.app.example/c"],
  [new URL("https://other.example/pay"), "https://other.example/pay"],
])("%j goes to %s", (to, expected) => {
  expect(redirectTarget(to, PAGE, ["https://www.app.example"])).toBe(expected);
});

test.each([
  "javascript:void 0",
  "\0 JAVA\nscr\tipt:void 0",
  "data:text/html,a",
  "blob:https://app.example/1",
  "https://other.example",
  "http://app.example",
  "https://app.example@other.example",
  "//other.example",
  "/\\other.example",
  "\\\\other.example",
  "/\t/other.example",
  "http:other.example",
  "https://",
  new URL("javascript:void 0"),
  undefined,
])("%j is refused", (to) => {
  expect(() => redirectTarget(to, PAGE, [])).toThrow(/redirect refused/);
});

test("text is refused, or leads a browser to this site", () => {
  const parts = fc.constantFrom(
    "/",
    "\\",
    ".",
    "..",
    "\t",
    "\n",
    " ",
    ":",
    "@",
    "%2f",
    "https",
    "javascript",
    "other.example",
  );
  fc.assert(
    fc.property(fc.array(parts, { maxLength: 8 }), (words) => {
      let target: string;
      try {
        target = redirectTarget(words.join(""), PAGE, []);
      } catch (error) {
        return error.code === "unsafe-redirect";
      }
      return new URL(target, PAGE).origin === "https://app.example";
    }),
    { seed: 1, numRuns: 3000 },
  );
});

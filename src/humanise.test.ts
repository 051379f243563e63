import { expect, test } from "vitest";
import { humanise } from "./humanise.ts";

test.each([
  ["firstName", "First name"],
  ["first_name", "First name"],
  ["in-progress", "In progress"],
  ["IN_PROGRESS", "In progress"],
  ["TaskRow", "Task row"],
  ["homeURL", "Home URL"],
  ["HTMLPreview", "HTML preview"],
  ["größeÄndern", "Größe ändern"],
  ["New York", "New York"],
  ["seen by McDonald", "Seen by McDonald"],
])("%s reads as %s", (name, words) => expect(humanise(name)).toBe(words));

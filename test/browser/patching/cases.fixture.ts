import { describe } from "vitest";
import { controlCases } from "./controls.fixture.tsx";
import { elementCases } from "./elements.fixture.tsx";
import { randomCases } from "./random.fixture.tsx";
import { replyCases } from "./replies.fixture.tsx";
import { rootCases } from "./roots.fixture.tsx";
import { scriptCases } from "./scripts.fixture.tsx";
import type { Visit } from "./stage.fixture.tsx";

/** The cases that run in both Chromium and Firefox. */
export function patchingCases(visit: Visit) {
  describe("controls", () => controlCases(visit));
  describe("replies", () => replyCases(visit));
  describe("elements", () => elementCases(visit));
  describe("roots", () => rootCases(visit));
  describe("scripts", () => scriptCases(visit));
  describe("any HTML", () => randomCases(visit));
}

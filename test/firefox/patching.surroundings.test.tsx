import { patchingCases } from "../browser/patching/cases.fixture.ts";
import { inFirefox } from "./firefox.fixture.ts";

patchingCases(inFirefox());

import { assetCases } from "../browser/assets/cases.fixture.tsx";
import { inFirefox } from "./firefox.fixture.ts";

assetCases(inFirefox());

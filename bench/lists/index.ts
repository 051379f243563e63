import { launchChromium } from "../../test/browser/chromium.ts";
import { type Figures, median } from "../support/measure.ts";
import { openList } from "./stage.ts";

const LISTS = [
  ["LiveList", 2000],
  ["LiveList", 10_000],
  ["tracked", 2000],
] as const;

/** Edits one row of a long list whose rows each hold a form, and inserts one. */
export default async function lists(): Promise<Figures> {
  const browser = await launchChromium();
  const figures: Figures = {};
  try {
    for (const [kind, length] of LISTS) {
      const list = await openList(browser, kind, length);
      for (const write of ["edit", "insert"] as const) {
        const costs = await list.repeat(write, 7);
        for (const unit of ["renders", "bytes", "serverMs", "toDomMs"] as const)
          figures[`${kind}${length}.${write}.${unit}`] = median(costs.map((cost) => cost[unit]));
      }
      await list.close();
    }
  } finally {
    await browser.close();
  }
  return figures;
}

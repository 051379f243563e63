import { launchChromium } from "../../test/browser/chromium.ts";
import { openList } from "../lists/stage.ts";
import { type Figures, median, percentile } from "../support/measure.ts";

/** From a lone commit to the DOM of one viewer, whose page is a `LiveList` of 20 rows. */
export default async function latency(): Promise<Figures> {
  const browser = await launchChromium();
  try {
    const list = await openList(browser, "LiveList", 20, { countsBytes: false });
    const costs = await list.repeat("edit", 41);
    const edits = costs.map(({ toDomMs }) => toDomMs);
    const inserts = (await list.repeat("insert", 21)).map(({ toDomMs }) => toDomMs);
    await list.close();
    return {
      commitToDomMedianMs: median(edits),
      commitToDomP90Ms: percentile(edits, 0.9),
      commitToFetchMedianMs: median(costs.map(({ toFetchMs }) => toFetchMs)),
      fetchMedianMs: median(costs.map(({ fetchMs }) => fetchMs)),
      insertToDomMedianMs: median(inserts),
    };
  } finally {
    await browser.close();
  }
}

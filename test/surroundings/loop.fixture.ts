import { eq } from "drizzle-orm";
import { expect } from "vitest";
import { idle, open, setHidden, text, texts } from "../browser/harness.ts";
import { tasks } from "../support/database.ts";

export const openTrusting = (url: string, options = {}) => open(url, { ignoreHTTPSErrors: true, ...options });

export const protocolOf = (page) =>
  page.evaluate(() => performance.getEntriesByType("navigation")[0].nextHopProtocol);

/** Two viewers of a board go through each kind of request and change. Returns the one that stays open. */
export async function runLiveLoop(url: string, { db, live, rename, errors }) {
  const [a, b] = [await openTrusting(url, { viewer: "a" }), await openTrusting(url, { viewer: "b" })];
  await b.click(".edit");
  await b.fill("[name=title]", "half typed");

  rename("Draft");
  await db.insert(tasks).values({ title: "Ship" });
  await db.delete(tasks).where(eq(tasks.id, 2));
  for (const page of [a, b]) await texts(page, "h2").toEqual(["Draft", "Ship"]);
  rename("Sail", 3);
  await a.click(".vote");
  await texts(b, "h2").toEqual(["Draft", "Sail"]);
  await text(b, ".vote").toBe("1");
  await b.press("[name=title]", "Enter");
  await text(a, "h2").toBe("half typed");

  await setHidden(a, true);
  await b.close();
  await expect.poll(live.stats).toEqual({ streams: 0, subscriptions: 0 });
  rename("While hidden");
  await setHidden(a, false);
  await text(a, "h2").toBe("While hidden");
  await idle(a);
  expect(errors).toEqual([]);
  return a;
}

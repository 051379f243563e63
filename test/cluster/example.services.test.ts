import { expect, onTestFinished, test } from "vitest";
import { startCluster } from "../../examples/two-servers/cluster.ts";
import { idle, open, text, texts } from "../browser/harness.ts";
import { runSql } from "../services/index.ts";

test("two browsers stay current through a round-robin proxy, also when a server dies", {
  timeout: 180_000,
}, async () => {
  const { url, databaseUrl, servers, stop } = await startCluster(0);
  onTestFinished(stop);
  await runSql(databaseUrl, "truncate tasks");
  const streams: string[] = [];
  const before = (page) =>
    page.on("request", (request) => request.url().endsWith("/stream") && streams.push(request.url()));
  const [ann, bob] = [await open(url, { before }), await open(url, { before })];
  await bob.getByLabel("New task").fill("draft");

  await ann.getByLabel("New task").fill("Write");
  await ann.getByRole("button", { name: "Add" }).click();
  await bob.getByRole("button", { name: "Finish" }).click();
  await text(ann, "li s").toBe("Write");

  // Until each browser has been answered by both servers.
  const seen = new Set<string>();
  for (let round = 0; round < 20 && seen.size < 4; round++) {
    await runSql(databaseUrl, `update tasks set title = 'Round ${round}'`);
    for (const [index, page] of [ann, bob].entries()) {
      await text(page, "li s").toBe(`Round ${round}`);
      seen.add(`${index} ${await page.locator("li small").textContent()}`);
    }
    // An odd number of requests, so that the turns shift.
    await fetch(url).then((response) => response.text());
  }
  expect(seen.size).toBe(4);
  await Promise.all([ann, bob].map(idle));
  expect(streams).toHaveLength(2);

  servers.get("A")?.kill("SIGKILL");
  await runSql(databaseUrl, "update tasks set title = 'Old'; insert into tasks (title) values ('New')");
  for (const page of [ann, bob]) {
    await texts(page, "li span").toEqual(["New", "Old"]);
    await texts(page, "li small").toEqual(Array(2).fill("rendered by server B"));
  }
  expect(await bob.getByLabel("New task").inputValue()).toBe("draft");
});

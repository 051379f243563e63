import { describe, expect, test } from "vitest";
import {
  expectBusWorks,
  expectUnharmed,
  openBusy,
  SLOW,
  testKilledServer,
  testRouting,
} from "./cases.fixture.ts";
import { useCluster } from "./cluster.fixture.ts";

const cluster = useCluster("SQLite and Redis");

describe("four processes on one SQLite file", () => testRouting(cluster));

describe("faults", () => {
  test("pages stay live while Redis is down, and the bus comes back with it", SLOW, async () => {
    const tab = await openBusy(cluster);
    await cluster.service.halt();
    // With no bus to carry the new subscription, the page opens another stream.
    tab.find("#task-3 [name=open]").click();
    await expect.poll(tab.streamsOpened, SLOW).toBe(2);
    await cluster.run("update notes set text = 'meanwhile'");
    await tab.text("#task-3 q").toBe("meanwhile");

    await cluster.service.start();
    await expectBusWorks(cluster, tab);
    await expectUnharmed(tab);
    for (const { errors } of await cluster.reports()) expect(errors.join()).toMatch(/redis/i);
  });

  testKilledServer(cluster);
});

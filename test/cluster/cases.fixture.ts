// What must hold whichever bus the servers share.
import { createHash, randomBytes } from "node:crypto";
import { expect, test } from "vitest";
import { type Cluster, TASKS, type Tab } from "./cluster.fixture.ts";

export const SLOW = { timeout: 120_000 };

/** A page with server state, client state and a draft, none of which a fault may cost it. */
export async function openBusy(cluster: Cluster): Promise<Tab> {
  const tab = await cluster.open("ann");
  await tab.click("#task-1 [name=shout]");
  await tab.click("#task-1 [name=open]");
  await tab.page.fill(tab.find("#task-1 input"), "draft");
  return tab;
}

export async function expectUnharmed(tab: Tab): Promise<void> {
  await tab.click("#task-1 [name=shout]");
  await tab.text("#task-1 [name=shout]").toBe("2");
  await tab.text("#task-1 span").toBe("task 1!!");
  expect(tab.find("#task-1 input").value).toBe("draft");
  expect(tab.requests.filter((request) => request.startsWith("page"))).toHaveLength(1);
}

/** Payloads are not kept for a page that is away, so this sends until one arrives. */
export async function expectBusWorks(cluster: Cluster, tab: Tab): Promise<void> {
  await expect
    .poll(
      async () => {
        await cluster.servers[0].broadcast("back");
        return tab.find("#heard").textContent;
      },
      { timeout: 30_000, interval: 200 },
    )
    .toContain("back");
}

export function testRouting(cluster: Cluster): void {
  test("a change of subscriptions goes over the bus, and the stream stays open", SLOW, async () => {
    const tab = await cluster.open("ann");
    const subscriptions = async () => (await cluster.reports()).map((report) => report.subscriptions);
    const before = TASKS + 4;
    await expect.poll(subscriptions).toEqual([0, before, 0, 0]);

    await tab.click("#task-1 [name=open]");
    expect(await subscriptions()).toEqual([0, before + 1, 0, 0]);
    await cluster.run("update notes set text = 'changed' where id = 1");
    await tab.text("#task-1 q").toBe("changed");

    await tab.click("#task-1 [name=open]");
    await expect.poll(subscriptions).toEqual([0, before, 0, 0]);
    expect(new Set(tab.requests.filter((request) => request.startsWith("subscribe")))).toEqual(
      new Set(["subscribe 202"]),
    );
    expect(tab.streamsOpened()).toBe(1);
  });

  test("an action on one server reaches pages on the others", SLOW, async () => {
    const [ann, bob] = [await cluster.open("ann"), await cluster.open("bob", { stream: 0 })];
    await Promise.all([1, 2, 3].map(() => ann.click("#task-2 [name=shout]")));
    await ann.text("#task-2 [name=shout]").toBe("3");
    await bob.text("#task-2 span").toBe("task 2!!!");
  });

  test("20 kB of text and a write to 5,000 rows arrive", SLOW, async () => {
    const tab = await cluster.open("ann");
    await cluster.run(`update tasks set text = '${randomBytes(10_000).toString("hex")}' where id = 1`);
    await tab.text("#task-1 span").toBe("20000 characters");
    await cluster.run(
      `insert into tasks with recursive n(id) as (select ${TASKS + 1} union all select id + 1 from n where id < 5000) select id, 'new' from n`,
    );
    await tab.text("#total").toBe("5000");
    await cluster.run("update tasks set text = 'bulk'");
    await tab.text("ul").toBe("bulk0".repeat(20));
    expect((await cluster.reports()).flatMap(({ errors }) => errors)).toEqual([]);
  });

  test("broadcasts, large ones too, reach every server's pages once and in order", SLOW, async () => {
    const tabs = [await cluster.open("ann"), await cluster.open("bob", { stream: 0 })];
    const large = `${randomBytes(150_000).toString("hex")}\n\0é😀`;
    await cluster.servers[0].broadcast("first", large, "same", "same");
    await tabs[0].text("#heard").toMatch(/same same$/);
    await cluster.servers[2].broadcast("last");
    const digest = createHash("sha256").update(large).digest("hex");
    for (const tab of tabs) await tab.text("#heard").toBe(`first ${digest} same same last`);
  });

  test("live.disconnect ends a viewer's streams on every server, and no one else's", SLOW, async () => {
    const anns = [await cluster.open("ann"), await cluster.open("ann", { stream: 2 })];
    const bob = await cluster.open("bob");
    for (const { session } of [...anns, bob]) session.role = "guest";
    await cluster.servers[0].disconnect("ann");
    for (const ann of anns) {
      await ann.text("#role").toBe("guest");
      await expect.poll(ann.streamsOpened).toBe(2);
    }
    await expectBusWorks(cluster, bob);
    expect([bob.find("#role").textContent, bob.streamsOpened()]).toEqual(["member", 1]);
  });
}

export function testKilledServer(cluster: Cluster): void {
  test("a page whose server is killed catches up on another", SLOW, async () => {
    const tab = await openBusy(cluster);
    await cluster.servers[1].stop("SIGKILL");
    await cluster.run("update notes set text = 'missed'; delete from tasks where id = 2");
    await tab.text("#task-1 q").toBe("missed");
    await tab.text("#task-2").toBeUndefined();
    await tab.text("#total").toBe(String(TASKS - 1));
    await expectUnharmed(tab);
    await cluster.servers[1].start();
  });
}

import { describe, expect, test } from "vitest";
import {
  expectBusWorks,
  expectUnharmed,
  openBusy,
  SLOW,
  testKilledServer,
  testRouting,
} from "./cases.fixture.ts";
import { TASKS, useCluster } from "./cluster.fixture.ts";

const cluster = useCluster("PostgreSQL");

describe("with the page, its stream, its fragments and its actions each on a different server", () => {
  testRouting(cluster);

  test("cost follows the change", SLOW, async () => {
    const tab = await cluster.open("ann");
    // Connecting to another server than the page's may recheck the page. This write comes after that.
    await cluster.run("update tasks set text = 'first' where id = 1");
    await tab.text("#task-1 span").toBe("first");
    async function costOf(change: () => Promise<unknown>) {
      await tab.page.idle();
      await cluster.reports();
      await change();
      await tab.page.idle();
      const renders = (await cluster.reports()).map((report) => report.renders);
      // The total reads the whole table, and is rendered where the stream is.
      return renders.map((names) => names.filter((name) => name !== "Total" && name !== "LiveList"));
    }

    const update = async () => {
      await cluster.run("update notes set text = 'not shown'; update tasks set text = 'new' where id = 2");
      await tab.text("#task-2 span").toBe("new");
    };
    expect(await costOf(update)).toEqual([[], [], ["Task"], []]);
    const insert = async () => {
      await cluster.run("insert into tasks values (0, 'top')");
      await tab.text("li span").toBe("top");
    };
    // The row may be read after the cursor that its token bears, and so be rendered once more.
    expect([["Task"], ["Task", "Task"]]).toContainEqual((await costOf(insert)).flat());
    expect(await costOf(() => tab.click("#task-3 [name=open]"))).toEqual([[], [], ["Task", "Note"], []]);
    expect(tab.streamsOpened()).toBe(1);
  });
});

describe("faults", () => {
  const LISTENERS = "from pg_stat_activity where application_name = 'hono-live listener'";

  test("a commit while the listeners are cut is caught up with, and onError hears", SLOW, async () => {
    const tab = await openBusy(cluster);
    // Nothing is notified, as if the commit had come while they were down.
    await cluster.run("set session_replication_role = replica; update notes set text = 'missed'");
    expect(await cluster.run(`select pg_terminate_backend(pid) ${LISTENERS}`)).toHaveLength(4);
    await tab.text("#task-1 q").toBe("missed");
    await expectBusWorks(cluster, tab);
    await expectUnharmed(tab);
    for (const { errors } of await cluster.reports()) expect(errors.join()).toMatch(/listen/i);
  });

  test("PostgreSQL restarts, and every process stays up", SLOW, async () => {
    const tab = await openBusy(cluster);
    await cluster.service.halt();
    // This render fails for now, and must be tried again.
    tab.find("#task-3 [name=open]").click();
    await expect
      .poll(async () => (await cluster.servers[2].report()).errors.join())
      .toMatch(/query|ECONNREFUSED/);
    await cluster.service.start();
    await cluster.run("update notes set text = 'after' where id = 1; delete from tasks where id = 2");
    await tab.text("#task-1 q").toBe("after");
    await tab.text("#task-3 q").toBe("note 3");
    await tab.text("#task-2").toBeUndefined();
    await tab.text("#total").toBe(String(TASKS - 1));
    await expectBusWorks(cluster, tab);
    await expectUnharmed(tab);
    expect(await cluster.reports()).toHaveLength(4);
  });

  testKilledServer(cluster);

  test("a rolling deploy under writes costs a page nothing", SLOW, async () => {
    const tab = await openBusy(cluster);
    for (const [index, server] of cluster.servers.entries()) {
      const write = cluster.run(`insert into tasks values (${100 + index}, 'added')`);
      await Promise.all([server.stop("SIGTERM"), write]);
      await tab.click("#task-2 [name=shout]");
      await server.start();
    }
    await tab.text("ul").toMatch(/(added0){4}$/);
    await tab.text("#task-2").toBe("task 2!!!!4");
    await expectUnharmed(tab);
    expect(tab.streamsOpened()).toBeGreaterThan(1);
  });

  test("a rolling deploy of a new version reloads a page, and keeps its draft", SLOW, async () => {
    const { page, find, text } = await openBusy(cluster);
    for (const server of cluster.servers) {
      await server.stop("SIGTERM");
      await server.start({ VERSION: "2" });
    }
    await cluster.run("update tasks set text = 'deployed' where id = 2");
    await text("[data-version='2'] #task-2 span").toBe("deployed");
    await expect.poll(() => page.document.documentElement.dataset.live, SLOW).toBe("connected");
    await expect.poll(() => find("#task-1 input").value).toBe("draft");
  });
});

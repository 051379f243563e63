import { LiveList } from "hono-live";
import { expect, test } from "vitest";
import { idle, listen, open, setHidden, text, texts } from "../harness.ts";
import { listParts, replyHolder } from "./list.fixture.tsx";

const WRITES = `insert into tasks (title) values ('d'); delete from tasks where id = 1;
  update tasks set title = 'z' where id = 2`;

test("after a cut stream, a list catches up by rendering only what changed", async () => {
  const { Row, sql, serve, renders } = listParts(["a", "b", "c"]);
  const { url, live, server } = await serve(() => <LiveList of={Row} as="ul" orderBy={{ title: "asc" }} />);
  const page = await open(url);
  renders.length = 0;
  server.closeAllConnections();
  await expect.poll(() => live.stats().streams).toBe(0);
  sql(WRITES);
  await texts(page, "b").toEqual(["c", "d", "z"]);
  await idle(page);
  expect(renders.sort()).toEqual(["d", "z"]);
});

test("a list catches up with a server that has never seen it, and keeps its rows' state", async () => {
  const { Row, sql, serve } = listParts(["a", "b", "c"]);
  const jsx = () => <LiveList of={Row} as="ul" orderBy={{ title: "asc" }} />;
  const [first, second] = [await serve(jsx), await serve(jsx)];
  const front = { fetch: first.app.fetch };
  const page = await open((await listen(front)).url);
  await page.click("#task-3 .count");
  await text(page, "#task-3 .count").toBe("1");
  await setHidden(page, true);
  sql(WRITES);
  front.fetch = second.app.fetch;
  await setHidden(page, false);
  await texts(page, "b").toEqual(["c", "d", "z"]);
  sql("insert into tasks (title) values ('e')");
  await texts(page, "b").toEqual(["c", "d", "e", "z"]);
  await texts(page, ".count").toEqual(["1", "0", "0", "0"]);
  expect(second.errors).toEqual([]);
});

test("a row that is deleted before it can be fetched costs no render of the others", async () => {
  const { Row, sql, serve, renders } = listParts(["a", "b"]);
  const requests = replyHolder("fragments");
  const { url } = await serve(() => <LiveList of={Row} as="ul" />, { setup: requests.setup(true) });
  const page = await open(url);
  renders.length = 0;
  requests.hold();
  sql("insert into tasks (title) values ('brief'), ('c')");
  await expect.poll(() => requests.held).toBe(1);
  sql("delete from tasks where title = 'brief'");
  requests.release();
  await texts(page, "b").toEqual(["a", "b", "c"]);
  await idle(page);
  expect(renders).toEqual(["c"]);
});

test("a move that is undone while its edits are under way and the stream is down is undone in the page", async () => {
  const { Row, sql, serve } = listParts(["a", "b"]);
  sql("update tasks set rank = id");
  const replies = replyHolder("fragments");
  const { url, live } = await serve(() => <LiveList of={Row} as="ul" orderBy={{ rank: "asc" }} />, {
    setup: replies.setup(),
  });
  const page = await open(url);
  await page.evaluate(() => {
    window.orders = [];
    document.addEventListener("live:patched", () =>
      window.orders.push([...document.querySelectorAll("b")].map((b) => b.textContent).join("")),
    );
  });
  replies.hold();
  sql("update tasks set rank = 3 where id = 1");
  await expect.poll(() => replies.held).toBeGreaterThan(0);
  await setHidden(page, true);
  await expect.poll(() => live.stats().streams).toBe(0);
  sql("update tasks set rank = 1 where id = 1");
  await setHidden(page, false);
  await expect.poll(() => live.stats().streams).toBe(1);
  replies.release();
  await expect.poll(() => page.evaluate(() => window.orders)).toContain("ba");
  await texts(page, "b").toEqual(["a", "b"]);
});

import { eq } from "drizzle-orm";
import { action, assign, toggle, viewer } from "hono-live";
import { expect, test } from "vitest";
import { z } from "zod";
import { createApp } from "../../support/app.tsx";
import { createDatabase, members } from "../../support/database.ts";
import { idle, listen, open, setHidden, text, texts } from "../harness.ts";
import { deferred } from "../stream/board.fixture.tsx";

test("who is online follows pages that open, hide, return and close", async () => {
  const present = new Map();
  function Online() {
    return <p>{[...new Set(present.values())].sort().join()}</p>;
  }
  Online.broadcasts = { stream: "online" };
  Online.onConnect = (props) => {
    present.set(props, viewer().id);
    return live.broadcast("online");
  };
  Online.onDisconnect = (props) => {
    present.delete(props);
    return live.broadcast("online");
  };
  const { app, live, errors } = createApp({ components: { Online }, page: () => <Online /> });
  const { url } = await listen(app);

  await fetch(url, { headers: { cookie: "viewer=crawler" } });
  const a = await open(url, { viewer: "a" });
  await text(a, "p").toBe("a");
  const b = await open(url, { viewer: "b" });
  for (const page of [a, b]) await text(page, "p").toBe("a,b");
  await setHidden(b, true);
  await text(a, "p").toBe("a");
  await setHidden(b, false);
  await text(a, "p").toBe("a,b");
  await b.close();
  await text(a, "p").toBe("a");
  await live.close();
  expect([present.size, errors]).toEqual([0, []]);
});

test("the callbacks pair up as props, streams, access and the parent change, and not for other renders", async () => {
  const { db, source } = createDatabase();
  const admit = () => db.insert(members).values({ projectId: 1, userId: "a" });
  await admit();
  const calls = [];
  function Seat({ row, room, clicks }) {
    return (
      <p>
        <button type="button" id="count" onClick={Seat.actions.count}>{`${row} ${room} ${clicks}`}</button>
        <button type="button" id="room" onClick={assign(Seat, { room: "hall" })} />
      </p>
    );
  }
  Seat.state = { clicks: 0 };
  Seat.clientState = { room: z.string().default("lobby") };
  Seat.broadcasts = { stream: ({ room }) => room };
  Seat.actions = { count: action(Seat, ({ props, set }) => set({ clicks: props.clicks + 1 })) };
  Seat.authorize = async () => (await db.$count(members, eq(members.userId, viewer().id))) > 0;
  Seat.onConnect = ({ row, room }) => calls.push(`+${row} ${room}`);
  Seat.onDisconnect = ({ row, room }) => calls.push(`-${row} ${room}`);
  function House({ row, shut }) {
    return (
      <div>
        <button type="button" id="row" onClick={assign(House, { row: 2 })} />
        <button type="button" id="shut" onClick={toggle(House, "shut")} />
        {!shut && <Seat row={row} />}
      </div>
    );
  }
  House.clientState = { row: z.number().default(1), shut: z.boolean().default(false) };
  const { app } = createApp({ source, components: { House, Seat }, page: () => <House /> });
  const page = await open((await listen(app)).url, { viewer: "a" });
  const next = async (...expected) => {
    await expect.poll(() => calls).toEqual(expected);
    await idle(page);
    expect(calls.splice(0)).toEqual(expected);
  };

  await next("+1 lobby");
  await page.click("#count");
  await text(page, "#count").toBe("1 lobby 1");
  await next();
  await page.click("#room");
  await next("-1 lobby", "+1 hall");
  await page.click("#row");
  await next("-1 hall", "+2 hall");
  await db.delete(members);
  await next("-2 hall");
  await admit();
  await next("+2 hall");
  await page.click("#shut");
  await next("-2 hall");
});

test("onDisconnect waits for a slow onConnect, both may write, and what they throw reaches onError", async () => {
  const { db, source } = createDatabase();
  const slow = deferred();
  async function Members() {
    const rows = await db.select().from(members);
    return (
      <ul>
        {rows.map(({ userId }) => (
          <li>{userId}</li>
        ))}
      </ul>
    );
  }
  Members.onConnect = () => {
    const { id } = viewer();
    const insert = db.insert(members).values({ projectId: 1, userId: id });
    if (id === "broken") throw new Error("No seat");
    return id === "slow" ? slow.promise.then(() => insert) : insert;
  };
  const left = [];
  Members.onDisconnect = () =>
    db
      .delete(members)
      .where(eq(members.userId, viewer().id))
      .returning()
      .then((rows) => left.push(...rows));
  const { app, live, errors } = createApp({ source, components: { Members }, page: () => <Members /> });
  const { url } = await listen(app);

  const page = await open(url, { viewer: "broken" });
  await (await open(url, { viewer: "slow" })).close();
  await expect.poll(() => live.stats().streams).toBe(1);
  slow.resolve();
  await expect.poll(() => left).toEqual([{ projectId: 1, userId: "slow" }]);
  await open(url, { viewer: "a" });
  await texts(page, "li").toEqual(["a"]);
  expect(errors).toMatchObject([{ message: "No seat" }]);
});

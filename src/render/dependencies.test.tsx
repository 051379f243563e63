import { Hono } from "hono";
import { cached, LiveList, LiveScript, local, textOf } from "hono-live";
import { expect, test } from "vitest";
import { z } from "zod";
import { createApp } from "../../test/support/app.tsx";
import { createDatabase, tasks } from "../../test/support/database.ts";
import { sender } from "../../test/support/wire.ts";
import { open } from "../testing/visit.fixture.ts";

test("the live.html calls of one request share cached results, and each subscribes, under a base path too", async () => {
  const { db, source } = createDatabase();
  let runs = 0;
  const total = cached(() => {
    runs++;
    return db.$count(tasks);
  });
  const Total = async () => <output>{await total()}</output>;
  const { live } = createApp({ source, components: { Total } });
  const app = new Hono().basePath("/:team").use(live.middleware());
  app.get("/", async (c) => {
    const parts = await Promise.all([<LiveScript />, <Total />, <Total />].map((jsx) => live.html(c, jsx)));
    return c.html(`<html><body>${parts.join("")}${await live.html(c, <Total />)}</body></html>`);
  });
  const page = await open(app, "/acme");
  expect(runs).toBe(1);
  await db.insert(tasks).values({ title: "Write" });
  await expect.poll(() => page.document.body.textContent).toBe("111");
});

test("a fallback goes, with its state kept, when the row that threw is pushed out of a list", async () => {
  const { db, source } = createDatabase(["bad"]);
  const Row = async ({ task }) =>
    task.title === "bad" ? Promise.reject(new Error("Bad")) : <b>{task.title}</b>;
  Row.subscribesTo = { task: tasks };
  const Latest = ({ label }) => (
    <section>
      {label} <LiveList of={Row} limit={1} orderBy={{ id: "desc" }} />
    </section>
  );
  Latest.state = { label: "" };
  Latest.errorFallback = <p>Failed</p>;
  const page = await open(
    createApp({ source, components: { Latest, Row }, page: () => <Latest label="New:" /> }).app,
    "/",
  );
  expect(page.getByRole("main").textContent).toBe("Failed");
  await db.insert(tasks).values({ title: "good" });
  await expect.poll(() => page.getByRole("main").textContent).toBe("New: good");
});

test("a shared component that follows an ancestor's client state is right in each page's first HTML", async () => {
  const Label = () => <b {...textOf(Picker, "choice")} />;
  Label.shared = true;
  const Picker = () => <Label />;
  Picker.clientState = { choice: local(z.string().default("none")) };
  const { app } = createApp({ components: { Picker, Label }, page: (c) => <Picker choice={c.req.path} /> });
  for (const path of ["/first", "/second"])
    expect((await sender(app).load(path)).main).toContain(`>${path}</b>`);
});

test("none of them shows a cached result that saw an open transaction", async () => {
  const { client, db, source } = createDatabase();
  let opened = false;
  const total = cached(async () => {
    if (opened) return db.$count(tasks);
    opened = true;
    await new Promise(setImmediate);
    client.exec("begin; insert into tasks (title) values ('Uncommitted')");
    return await db.$count(tasks).finally(() => client.exec("rollback"));
  });
  const Total = async () => <output>{await total()}</output>;
  const { live } = createApp({ source, components: { Total } });
  const app = new Hono().use(live.middleware()).get("/", async (c) => {
    const parts = await Promise.all([live.html(c, <Total />), live.html(c, <Total />)]);
    return c.html(`<main>${parts.join("")}${await live.html(c, <Total />)}</main>`);
  });
  expect((await sender(app).load()).main).toBe("<output>0</output>".repeat(3));
});

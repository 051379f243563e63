import { eq } from "drizzle-orm";
import { action } from "hono-live";
import { expect, test } from "vitest";
import { z } from "zod";
import { createApp } from "../../support/app.tsx";
import { createDatabase, tasks } from "../../support/database.ts";
import { idle, listen, open, text, texts } from "../harness.ts";

const TEXTS = [
  '<img src=x onerror="alert(1)"></p></li>',
  "\"'&amp;$&$1%zz, / \\",
  "--><!--live AAAAAAAAAA--><script>alert(1)</script>",
  'x" data-live-id="AAAAAAAAAA',
  '\n\ndata: {"type":"disconnect"}\n\n',
  "cr\r and crlf\r\n and \u2028",
  "nul\0",
  "lone \ud800 and \udfff",
  "'; drop table tasks; --",
];

/** What HTML can't hold: its parser reads every line end as LF and drops NUL, and UTF-8 has no lone surrogates. */
const shown = (value) => value.replace(/\r\n?/g, "\n").replaceAll("\0", "").toWellFormed();

test("odd text in props, keys, stream names and params is text in the page, and exact on the server", async () => {
  const received = [];
  function Line({ value, round }) {
    return (
      <li>
        <p>{value}</p>
        <button type="button" title={value} onClick={Line.actions.echo.with({ value })}>
          {round}
        </button>
      </li>
    );
  }
  Line.state = { round: 0 };
  Line.actions = {
    echo: action(Line, z.object({ value: z.string() }), ({ props, params }) =>
      received.push([props.value, params.value]),
    ),
  };
  Line.broadcasts = {
    stream: ({ value }) => ["line", value],
    receive: action(Line, z.object({ value: z.string() }), ({ props, params, set }) =>
      set({ round: params.value === props.value ? props.round + 1 : -1 }),
    ),
  };
  const page = () => (
    <ul>
      {TEXTS.map((value) => (
        <Line key={value} value={value} />
      ))}
    </ul>
  );
  const { app, live, errors } = createApp({ components: { Line }, page });
  const tab = await open((await listen(app)).url);
  await texts(tab, "li p").toEqual(TEXTS.map(shown));
  for (const value of TEXTS) await live.broadcast(["line", value], { value });
  await texts(tab, "button").toEqual(TEXTS.map(() => "1"));
  for (const button of await tab.locator("button").all()) {
    await button.click();
    await idle(tab);
  }
  expect(received).toEqual(TEXTS.map((value) => [value, value]));
  await texts(tab, "li p").toEqual(TEXTS.map(shown));
  expect([await tab.locator("main *").count(), errors]).toEqual([1 + TEXTS.length * 3, []]);
});

test.each([false, true])("odd text in a row is text in every patch (shared: %s)", async (shared) => {
  const { db, source } = createDatabase(["Plain"]);
  const Title = ({ task }) => <p title={task.title}>{task.title}</p>;
  Object.assign(Title, { subscribesTo: { task: tasks }, shared });
  const stored = () => db.select().from(tasks).get();
  const { app } = createApp({ source, components: { Title }, page: () => <Title task={stored()} /> });
  const tab = await open((await listen(app)).url);
  for (const title of TEXTS) {
    await db.update(tasks).set({ title }).where(eq(tasks.id, 1));
    await text(tab, "main").toBe(shown(stored().title));
    expect(await tab.locator("main *").count()).toBe(1);
  }
});

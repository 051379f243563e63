import { eq } from "drizzle-orm";
import { Hono } from "hono";
import { action, bind, every, inUrl, on, script, viewer } from "hono-live";
import { expect, onTestFinished, test, vi } from "vitest";
import { z } from "zod";
import { createApp } from "../../test/support/app.tsx";
import { createDatabase, tasks } from "../../test/support/database.ts";
import { open, PATIENT } from "./visit.fixture.ts";

function board() {
  const { db, source } = createDatabase(["Write"]);
  async function Board({ note }: { note?: string }) {
    const rows = await db.select().from(tasks);
    return (
      <section>
        <h1>{`${viewer()?.id}: ${note}`}</h1>
        <ul>
          {rows.map(({ id, title }) => (
            <li key={id}>{title}</li>
          ))}
        </ul>
        <form onSubmit={Board.actions.add}>
          <input name="title" aria-label="Title" required />
        </form>
        <button type="button" onClick={Board.actions.clear.confirm("Sure?")}>
          <b>Clear</b>
        </button>
      </section>
    );
  }
  Board.state = { note: "quiet" };
  Board.broadcasts = {
    stream: "news",
    receive: action(Board, z.object({ note: z.string() }), ({ set, params }) => set(params)),
  };
  Board.actions = {
    add: action(Board, z.object({ title: z.string() }), ({ params }) => db.insert(tasks).values(params)),
    clear: action(Board, () => db.delete(tasks)),
  };
  return { db, ...createApp({ source, components: { Board }, page: () => <Board /> }) };
}

test("what one page does reaches another, as do writes and broadcasts, until it is closed", async () => {
  const { app, db, live, errors } = board();
  const ann = await open(app, "/", { headers: { cookie: "viewer=ann" } });
  const bob = await open(app, "/", { headers: { cookie: "viewer=bob" } });
  expect(live.stats().streams).toBe(2);

  await bob.type(bob.getByLabelText("Title"), "half a thought");
  await ann.type(ann.getByLabelText("Title"), "Test\n");
  expect(ann.html).toContain("Test</li></ul>");
  expect(ann.getByLabelText<HTMLInputElement>("Title").value).toBe("");
  await bob.findByText("Test", {}, PATIENT);
  expect(bob.getByLabelText<HTMLInputElement>("Title").value).toBe("half a thought");

  await db.update(tasks).set({ title: "Rewrite" }).where(eq(tasks.id, 1));
  await ann.findByText("Rewrite", {}, PATIENT);
  await live.broadcast("news", { note: "lunch" });
  await bob.findByText("bob: lunch", {}, PATIENT);

  await bob.close();
  expect(live.stats().streams).toBe(1);
  await expect(bob.reload()).rejects.toThrow("closed");
  expect(errors).toEqual([]);
  expect("document" in globalThis || "window" in globalThis).toBe(false);
});

test("a hidden page has no stream, and catches up when shown", async () => {
  const { app, db, live } = board();
  const page = await open(app, "/");
  await page.hide();
  expect(live.stats().streams).toBe(0);
  await db.delete(tasks);
  await page.show();
  await page.waitFor(() => expect(page.queryByText("Write")).toBeNull(), PATIENT);
});

test("a question is put to `confirm`, and an invalid form is not sent", async () => {
  const { app, db } = board();
  const confirm = vi.fn().mockReturnValueOnce(false).mockReturnValue(true);
  const page = await open(app, "/", { confirm });
  await page.submit(page.getByLabelText("Title"));
  await page.click(page.getByText("Clear"));
  expect(await db.$count(tasks)).toBe(1);
  const row = page.getByText("Write");
  await page.click(page.getByText("Clear"));
  expect(await db.$count(tasks)).toBe(0);
  expect(confirm).toHaveBeenCalledWith("Sure?");
  await expect(page.click(row)).rejects.toThrow("not in the page");
});

function Ticker({ ticks, query }: { ticks?: number; query?: string }) {
  const { tick } = Ticker.actions;
  return (
    <div {...every(60_000, tick)}>
      <output>{`${ticks} ${query}`}</output>
      <input
        aria-label="Query"
        {...bind(Ticker, "query", { debounce: 20 })}
        onKeyDown={tick.key("Ctrl+Enter")}
      />
      <p {...on("visible", tick)}>More</p>
    </div>
  );
}
Ticker.state = { ticks: 0 };
Ticker.clientState = { query: inUrl(z.string().default("")) };
Ticker.actions = { tick: action(Ticker, ({ props, set }) => set({ ticks: props.ticks + 1 })) };

const ticker = () => createApp({ components: { Ticker }, page: () => <Ticker /> }).app;

test("timers can be advanced, keys pressed, elements scrolled to, and Back undoes URL state", async () => {
  const page = await open(ticker(), "/");
  const shown = () => page.getByRole("status").textContent;
  await page.advance(180_000);
  expect(shown()).toBe("3 ");
  await page.press(page.getByLabelText("Query"), "Ctrl+Enter");
  await page.scrollTo(page.getByText("More"));
  await page.fill(page.getByLabelText("Query"), "tea");
  expect([shown(), page.url.search]).toEqual(["5 tea", "?query=tea"]);
  await page.back();
  expect([shown(), page.url.search]).toEqual(["5 ", ""]);
});

test("a test runner's fake timers drive the page too", async () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const page = await open(ticker(), "/");
  await vi.advanceTimersByTimeAsync(60_000);
  await page.idle();
  expect(page.getByRole("status").textContent).toBe("1 ");
});

test("a form sends every kind of control, and files", async () => {
  const got: unknown[] = [];
  function Order() {
    return (
      <form onSubmit={Order.actions.send}>
        <select name="sizes" multiple aria-label="Sizes">
          <option value="s">Small</option>
          <option value="m">Medium</option>
          <option value="l">Large</option>
        </select>
        <label>
          <input type="checkbox" name="gift" /> Gift
        </label>
        <input type="number" name="amount" step="any" aria-label="Amount" />
        <textarea name="note" aria-label="Note" disabled>
          old
        </textarea>
        <input type="file" name="photo" aria-label="Photo" />
        <button type="submit" name="speed" value="fast">
          <span>Send</span>
        </button>
      </form>
    );
  }
  const schema = z.object({
    sizes: z.array(z.string()),
    gift: z.boolean(),
    amount: z.number(),
    note: z.string().optional(),
    photo: z.file(),
    speed: z.string(),
  });
  Order.actions = {
    send: action(Order, schema, async ({ params }) =>
      got.push({ ...params, photo: await params.photo.text() }),
    ),
  };
  const page = await open(createApp({ components: { Order }, page: () => <Order /> }).app, "/");
  await page.select(page.getByLabelText("Sizes"), "s", "Large");
  await page.click(page.getByText("Gift"));
  await page.type(page.getByLabelText("Amount"), "-1.5");
  await page.upload(page.getByLabelText("Photo"), new File(["pixels"], "cat.png"));
  await expect(page.type(page.getByLabelText("Note"), "x")).rejects.toThrow("disabled");
  await expect(page.select(page.getByLabelText("Sizes"), "xl")).rejects.toThrow('"xl"');
  await page.click(page.getByText("Send"));
  expect(got).toEqual([{ sizes: ["s", "l"], gift: true, amount: -1.5, photo: "pixels", speed: "fast" }]);
});

test("a component's script runs in the page, and an error in the page fails the step", async () => {
  const Greeter = () => <p>Hello</p>;
  Greeter.script = script(new URL("./greeter.fixture.js", import.meta.url));
  const page = await open(createApp({ page: () => <Greeter /> }).app, "/");
  expect(page.document.title).toBe("Started");
  await page.click(page.getByText("Hello"));
  await page.advance(60_000);
  expect(page.getByText("Hello").className).toBe("greeted");
  page.window.setTimeout(() => JSON.parse("{"), 60_000);
  await expect(page.advance(60_000)).rejects.toThrow("JSON");
});

test("a script can post the page's FormData, Blob and Request, and has all of `performance`", async () => {
  const app = new Hono()
    .get("/", (c) => c.html('<form><input name="title" value="Write"></form>'))
    .post("/form", async (c) => c.json(await c.req.parseBody()))
    .post("/text", async (c) => c.text(await c.req.text()));
  const { window, document } = await open(app, "/");
  const post = (body: BodyInit) => ({ method: "POST", body });
  const replies = await Promise.all([
    window.fetch("/form", post(new window.FormData(document.forms[0]))),
    window.fetch("/text", post(new window.Blob(["blob"]))),
    window.fetch(new window.Request("/text", post("request"))),
  ]);
  const texts = await Promise.all(replies.map((reply) => reply.text()));
  expect(texts).toEqual(['{"title":"Write"}', "blob", "request"]);
  expect(window.performance.mark("posted").name).toBe("posted");
});

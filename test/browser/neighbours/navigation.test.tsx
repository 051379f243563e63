import { action, css, inUrl, toggle } from "hono-live";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { createApp } from "../../support/app.tsx";
import { colorOf, logged, Probe } from "../assets/parts.fixture.tsx";
import { idle, listen, text, texts } from "../harness.ts";
import { inChromium } from "../patching/chromium.fixture.ts";
import { serveFiles } from "../patching/stage.fixture.tsx";
import { library } from "./libraries.fixture.ts";

const visit = inChromium();

const TURBO = library("@hotwired/turbo/dist/turbo.es2017-esm.js");
const HTMX = library("htmx.org/dist/htmx.esm.js");

/** Rooms at /a and /b, and none at /plain. `watched` has the rooms that the server is keeping current. */
async function site(source: string, head = null) {
  const news = { a: "old", b: "old" };
  const watched: string[] = [];
  const posts: string[] = [];
  function Room({ name, open, said }) {
    return (
      <section>
        <h1>{`${name} ${news[name]}`}</h1>
        <Probe name={name} />
        {name === "b" && <Note />}
        <a href="/plain?fallback" id="open" onClick={toggle(Room, "open")}>
          {open ? "Open" : "Shut"}
        </a>
        <form onSubmit={Room.actions.say}>
          <input name="line" />
          <output>{said}</output>
        </form>
      </section>
    );
  }
  Room.broadcasts = { stream: ({ name }) => name };
  Room.state = { said: "" };
  Room.clientState = { open: inUrl(z.boolean().default(false)) };
  Room.actions = {
    say: action(Room, z.object({ line: z.string() }), ({ props, params, set }) =>
      set({ said: props.said + params.line }),
    ),
  };
  Room.onConnect = ({ name }) => watched.push(name);
  Room.onDisconnect = ({ name }) => watched.splice(watched.indexOf(name), 1);
  const Note = () => <b>Note</b>;
  Note.css = css`color: rgb(0, 0, 5)`;
  const { app, live } = createApp({
    components: { Room },
    head: [<meta name="csp-nonce" content="abc" />, <script type="module" src="/library.js" />, head],
    setup(app) {
      app.use((c, next) => {
        // Turbo's progress bar is an inline style.
        c.header("content-security-policy", "default-src 'self'; style-src 'self' 'nonce-abc'");
        if (/\/(action|form)$/.test(c.req.path)) posts.push(c.req.path);
        return next();
      });
      serveFiles(app, { "/library.js": source });
    },
    page(c) {
      const name = c.req.path.slice(1);
      return (
        <div hx-boost:inherited="true">
          {["a", "b", "plain"].map((to) => (
            <a href={`/${to}`}>{to}</a>
          ))}
          {name in news ? <Room name={name} /> : <h1>plain</h1>}
        </div>
      );
    },
  });
  const page = await visit(`${(await listen(app)).url}/a`);
  await idle(page);
  await page.evaluate(() => Object.assign(window, { neverReloaded: true }) && null);
  return {
    page,
    live,
    posts,
    publish(name: string, value: string) {
      news[name] = value;
      return live.broadcast(name);
    },
    async expectAt(heading: string, ...rooms: string[]) {
      await texts(page, "html:not([data-turbo-preview], [aria-busy]) h1").toEqual([heading]);
      await idle(page);
      await expect.poll(() => watched).toEqual(rooms);
      await expect
        .poll(() => live.stats())
        .toMatchObject({ streams: rooms.length, subscriptions: rooms.length });
      expect(await page.evaluate(() => window.neverReloaded)).toBe(true);
    },
  };
}

describe.each([
  ["Turbo Drive", TURBO],
  ["htmx", HTMX],
])("%s", (_, source) => {
  test("navigation leaves no stale subscription, and Back shows what changed meanwhile", async () => {
    const { page, publish, expectAt } = await site(source);
    await expectAt("a old", "a");
    await page.click("[href='/b']");
    await expectAt("b old", "b");
    await logged(page).toEqual(["loaded", "start a", "stop a", "start b"]);
    await expect.poll(() => colorOf(page, "b")).toBe("rgb(0, 0, 5)");
    await publish("a", "new");
    await publish("b", "new");
    await expectAt("b new", "b");
    await page.click("[href='/plain']");
    await expectAt("plain");
    await publish("b", "newer");
    await page.goBack();
    await expectAt("b newer", "b");
    await page.goBack();
    await expectAt("a new", "a");
    await publish("a", "newest");
    await expectAt("a newest", "a");
    await publish("b", "newest");
    await page.click("[href='/b']");
    await expectAt("b newest", "b");
  });

  test("a live form is sent once, by the client alone", async () => {
    const { page, posts, expectAt } = await site(source);
    await page.click("[href='/b']");
    await expectAt("b old", "b");
    await page.fill("[name=line]", "hi");
    await page.keyboard.press("Enter");
    await text(page, "output").toBe("hi");
    await expectAt("b old", "b");
    expect(posts).toEqual(["/_live/action"]);
  });

  test("Back and Forward go through state in the URL and through pages alike", async () => {
    const { page, expectAt } = await site(source);
    await page.click("#open");
    await text(page, "#open").toBe("Open");
    await page.click("[href='/b']");
    await expectAt("b old", "b");
    await page.goBack();
    await expectAt("a old", "a");
    await text(page, "#open").toBe("Open");
    await page.goBack();
    await text(page, "#open").toBe("Shut");
    await expectAt("a old", "a");
    await page.goForward();
    await text(page, "#open").toBe("Open");
    await expectAt("a old", "a");
  });
});

test("a Turbo refresh that morphs the page leaves it live", async () => {
  const { page, publish, expectAt } = await site(TURBO, <meta name="turbo-refresh-method" content="morph" />);
  await publish("a", "new");
  await expectAt("a new", "a");
  await page.evaluate(
    () =>
      new Promise((resolve) => {
        addEventListener("turbo:morph", () => resolve(null));
        window.Turbo.visit(location.href, { action: "replace" });
      }),
  );
  await publish("a", "newer");
  await expectAt("a newer", "a");
  await page.fill("[name=line]", "hi");
  await page.keyboard.press("Enter");
  await text(page, "output").toBe("hi");
});

test.each(["outerHTML", "outerMorph"])(
  "an htmx %s swap of one part connects what it brings",
  async (swap) => {
    const { page, publish, expectAt } = await site(HTMX);
    await page.evaluate(
      (swap) => window.htmx.ajax("GET", "/b", { target: "section", select: "section", swap }),
      swap,
    );
    await expectAt("b old", "b");
    await publish("b", "new");
    await expectAt("b new", "b");
    await expect.poll(() => colorOf(page, "b")).toBe("rgb(0, 0, 5)");
  },
);

test("a component that htmx brings is not seen until its stylesheet applies", async () => {
  const { page, expectAt } = await site(HTMX);
  await page.evaluate(() => {
    const look = () => {
      const note = document.querySelector("b");
      if (note) window.firstOpacity ??= getComputedStyle(note).opacity;
    };
    new MutationObserver(look).observe(document, { childList: true, subtree: true });
  });
  await page.click("[href='/b']");
  await expectAt("b old", "b");
  expect(await page.evaluate(() => window.firstOpacity)).toBe("0");
  await expect.poll(() => page.$eval("b", (note) => getComputedStyle(note).opacity)).toBe("1");
  expect(await colorOf(page, "b")).toBe("rgb(0, 0, 5)");
});

test("an htmx request from an element that has left the page is no error", async () => {
  const { page } = await site(HTMX);
  const errors = await page.evaluate(() => {
    const messages = [];
    addEventListener("error", ({ message }) => messages.push(message));
    window.htmx.trigger(document.createElement("a"), "htmx:before:request");
    return messages;
  });
  expect(errors).toEqual([]);
});

test("the console names the fix when htmx cuts an instance from the sibling that has its token", async () => {
  const Row = ({ name }) => <li id={name} />;
  const { app } = createApp({
    components: { Row },
    head: <script type="module" src="/library.js" />,
    setup: (app) => serveFiles(app, { "/library.js": HTMX }),
    page: () => (
      <ul>
        {["a", "b"].map((name) => (
          <Row name={name} />
        ))}
      </ul>
    ),
  });
  const page = await visit((await listen(app)).url);
  const warning = page.waitForEvent("console", (message) => message.type() === "warning");
  await page.evaluate(() => window.htmx.ajax("GET", "/", { target: "ul", select: "#b" }));
  expect((await warning).text()).toMatch(/cut from its page without its token/);
});

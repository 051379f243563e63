import { Hono } from "hono";
import { html } from "hono/html";
import { jsx } from "hono/jsx";
import { jsxRenderer } from "hono/jsx-renderer";
import { action, createLive, css, LiveScript, on, script } from "hono-live";
import { expect, onTestFinished, test } from "vitest";
import { SECRET } from "../../support/app.tsx";
import { colorOf } from "../assets/parts.fixture.tsx";
import { idle, listen, text, texts } from "../harness.ts";
import { inChromium } from "../patching/chromium.fixture.ts";
import { stage } from "../patching/stage.fixture.tsx";
import { library } from "./libraries.fixture.ts";

const visit = inChromium();

const STIMULUS = `import { Application, Controller } from "/stimulus.js";
window.lines = [];
Application.start().register("row", class extends Controller {
  static values = { count: Number };
  static targets = ["note"];
  log(line) { window.lines.push(this.element.title + " " + line); }
  connect() { this.log("connect"); this.element.classList.add("ready"); this.element.append("!"); }
  disconnect() { this.log("disconnect"); }
  countValueChanged(count) { this.log("count " + count); }
  noteTargetConnected() { this.log("note"); }
  poke() { this.log("poke"); }
});`;

test("a Stimulus controller connects once and disconnects once, and sees each new value and target", async () => {
  const list = (names: string, count: number) => (
    <ul>
      {[...names].map((name) => (
        <li key={name} title={name} class={`c${count}`} data-controller="row" data-row-count-value={count}>
          {count > 1 && name === "a" && <i data-row-target="note" />}
          <button type="button" data-action="row#poke">
            Poke
          </button>
        </li>
      ))}
    </ul>
  );
  const { page, show } = await stage(visit, list("a", 1), {
    head: <script type="module" src="/app.js" />,
    files: { "/app.js": STIMULUS, "/stimulus.js": library("@hotwired/stimulus/dist/stimulus.js") },
  });
  const after = async (jsx) => {
    await show(jsx);
    return (await page.evaluate(() => window.lines.splice(0))).sort();
  };
  expect(await after(list("a", 1))).toEqual(["a connect", "a count 1"]);
  expect(await after(list("ba", 2))).toEqual(["a count 2", "a note", "b connect", "b count 2"]);
  await page.click("[title=a] button");
  expect(await after(list("ba", 2))).toEqual(["a poke"]);
  expect(await page.$eval("[title=a]", (row) => [row.className, row.textContent])).toEqual([
    "ready c2",
    "Poke!",
  ]);
  // Stimulus takes any move for a removal and an insertion, so a reorder moves as few rows as it can.
  await after(list("bac", 2));
  expect(await after(list("acb", 2))).toEqual(["b connect", "b disconnect"]);
  expect(await after(<p />)).toEqual(["a disconnect", "b disconnect", "c disconnect"]);
});

test("a Preact widget keeps its own state, gets fresh data after each patch, and is unmounted", async () => {
  function Chart({ points }) {
    return <figure data-points={JSON.stringify(points)} />;
  }
  Chart.script = script(new URL("./chart.client.js", import.meta.url));
  const report = (...points: number[]) => (
    <div>
      {points.length > 2 && <p>Updated</p>}
      <Chart points={points} />
    </div>
  );
  const { page, show } = await stage(visit, report(1, 2));
  await page.click("figure button");
  await text(page, "figure").toBe("2 1");
  await show(report(1, 2, 3));
  await text(page, "figure").toBe("3 2 1");
  await show(report(4, 5));
  await texts(page, "figure button:focus").toEqual(["5 4"]);
  await show(<div />);
  expect(await page.evaluate(() => window.unmounted)).toBe(true);
});

const STARS = `customElements.define("x-stars", class extends HTMLElement {
  static observedAttributes = ["value"];
  constructor() {
    super();
    window.made = (window.made ?? 0) + 1;
    this.attachShadow({ mode: "open" }).innerHTML = "<button></button>";
    this.shadowRoot.firstChild.onclick = () => this.dispatchEvent(new CustomEvent("star-add", { detail: 2 }));
  }
  attributeChangedCallback(name, old, value) { this.shadowRoot.firstChild.textContent = "*".repeat(value); }
});`;

test("a custom element is made once, follows its attributes, and runs an action with its own event", async () => {
  function Rating({ stars }) {
    return <x-stars value={stars} {...on("star-add", Rating.actions.add)} />;
  }
  Rating.state = { stars: 1 };
  Rating.actions = {
    add: action(Rating, ({ props, event, set }) => set({ stars: props.stars + Number(event.detail) })),
  };
  const { page } = await stage(visit, <Rating />, {
    components: { Rating },
    head: <script type="module" src="/stars.js" />,
    files: { "/stars.js": STARS },
  });
  await page.click("button");
  await page.click("button");
  await text(page, "button").toBe("*****");
  expect(await page.evaluate(() => window.made)).toBe(1);
});

test("live components sit in a hono/jsx layout and an html template, with their styles", async () => {
  function Counter({ count }) {
    return (
      <button type="button" onClick={Counter.actions.add}>
        {`<${count}>`}
      </button>
    );
  }
  Counter.state = { count: 0 };
  Counter.actions = { add: action(Counter, ({ props, set }) => set({ count: props.count + 1 })) };
  Counter.css = css`color: rgb(0, 0, 4)`;
  const live = createLive({ secret: SECRET, components: { Counter } });
  onTestFinished(() => live.close());
  const app = new Hono().use(live.middleware());
  app.use(
    jsxRenderer(async ({ children }, c) =>
      jsx("html", {}, jsx("head", {}, await live.html(c, <LiveScript />)), jsx("body", {}, children)),
    ),
  );
  app.get("/", async (c) => {
    c.header("content-security-policy", "default-src 'self'");
    const [first, second] = [await live.html(c, <Counter />), await live.html(c, <Counter />)];
    return c.render(jsx("main", {}, first, html`<aside>${second}</aside>`));
  });
  const page = await visit((await listen(app)).url);
  await idle(page);
  await page.click("aside button");
  await texts(page, "button").toEqual(["<0>", "<1>"]);
  expect([await colorOf(page, "aside button"), await page.locator("link").count()]).toEqual([
    "rgb(0, 0, 4)",
    1,
  ]);
  // The link came with the first, and the second still needs it.
  await page.$eval("main", (main) => main.querySelector("link").remove());
  await expect.poll(() => colorOf(page, "aside button")).toBe("rgb(0, 0, 4)");
});

import { action, css, script } from "hono-live";
import { expect, test } from "vitest";
import { stage, type Visit } from "../patching/stage.fixture.tsx";
import { Badge, Card, colorOf, logged, Probe, watchColors } from "./parts.fixture.tsx";

/** The cases that run in both Chromium and Firefox, all under `default-src 'self'`. */
export function assetCases(visit: Visit) {
  test("styles are in the first page's head, once each, and stay within their components", async () => {
    function Live() {
      return (
        <article>
          <b id="own" />
          <Card>
            <b id="inner" />
          </Card>
        </article>
      );
    }
    Live.css = css`b { color: rgb(0, 0, 3) }`;
    const { page } = await stage(visit, <Live />, {
      components: { Live },
      around: (inner) => [inner, <Card />, <Card />, <b id="outer" />],
    });
    const served = await page.evaluate(async () => (await fetch("/")).text());
    const links = [Card, Live].map(({ css }) => `<link rel="stylesheet" href="/_live/assets/${css.name}">`);
    expect(served.split("</head>")[0].match(/<link[^>]*>/g)).toEqual(links);
    expect(await page.$$eval("link", (all) => all.length)).toBe(2);
    const colors = await Promise.all(["#own", "#inner", "#outer"].map((id) => colorOf(page, id)));
    expect(colors).toEqual(["rgb(0, 0, 3)", "rgb(0, 0, 1)", "rgb(0, 0, 0)"]);
  });

  test.each(["a re-render", "an action's reply", "a shared render", "a slot"])(
    "a style that first appears in %s applies before its element does, and loads once",
    async (way) => {
      let count = 0;
      let loads = 0;
      function Panel({ children = null }) {
        return (
          <div>
            <button type="button" onClick={Panel.actions.poke}>
              Poke
            </button>
            {Array.from({ length: count }, () => children ?? <Badge />)}
          </div>
        );
      }
      Panel.actions = { poke: action(Panel, () => {}) };
      Panel.broadcasts = { stream: () => "panel" };
      Panel.shared = way === "a shared render";
      const { page, live } = await stage(
        visit,
        way === "a slot" ? <Panel children={<Badge />} /> : <Panel />,
        {
          components: { Panel },
          setup: (app) =>
            app.use(`/_live/assets/${Badge.css.name}`, (_, next) => {
              loads++;
              return next();
            }),
        },
      );
      await watchColors(page);
      for (count of [1, 2]) {
        await (way === "an action's reply" ? page.click("button") : live.broadcast("panel"));
        await expect.poll(() => page.evaluate(() => window.colors.length)).toBe(count);
      }
      expect([await page.evaluate(() => window.colors), loads]).toEqual([
        ["rgb(0, 0, 2)", "rgb(0, 0, 2)"],
        1,
      ]);
    },
  );

  test("a stylesheet that fails holds no patch back, and is tried again with the next", async () => {
    let broken = true;
    const { page, show } = await stage(visit, <p />, {
      setup: (app) =>
        app.use(`/_live/assets/${Badge.css.name}`, async (c, next) => (broken ? c.text("", 503) : next())),
    });
    await show(<Badge />);
    expect(await colorOf(page, "b")).toBe("rgb(0, 0, 0)");
    broken = false;
    await show(<p children={<Badge />} />);
    await expect.poll(() => colorOf(page, "b")).toBe("rgb(0, 0, 2)");
  });

  test("a script loads once, runs once for each element, and is stopped when that leaves", async () => {
    function Live({ name }) {
      return <li title={name} />;
    }
    Live.script = script(new URL("./probe.client.js", import.meta.url));
    const list = (names: string) => (
      <ul class={names}>
        {[...names].map((name) =>
          name > "m" ? <Live key={name} name={name} /> : <Probe key={name} name={name} />,
        )}
      </ul>
    );
    const { page, show } = await stage(visit, list("ax"), {
      components: { Live },
      around: (inner) => [<Probe name="page" />, inner],
    });
    const lines = ["loaded", "start page", "start a", "start x"];
    await logged(page).toEqual(lines);
    await show(list("xba"));
    await show(list("yxba"));
    lines.push("start b", "start y");
    await logged(page).toEqual(lines);
    await show(list("yb"));
    await page.$eval("[title=page]", (element) => element.remove());
    await logged(page).toEqual([...lines, "stop a", "stop x", "stop page"]);
    expect(await page.$$eval("canvas", (all) => all.length)).toBe(2);
  });

  test("what a script put in its element does not pass to the element that takes its place", async () => {
    const { page, show, html } = await stage(visit, <aside children={<Probe name="a" />} />);
    await logged(page).toEqual(["loaded", "start a"]);
    await show(<aside children={<div>None</div>} />);
    expect(await html()).toBe("<aside><div>None</div></aside>");
  });

  test("a script does not run for an element that left while it was loading", async () => {
    const { promise, resolve } = gate();
    const { page, show } = await stage(visit, <p />, {
      setup: (app) => app.use(`/_live/assets/${Probe.script.name}`, (_, next) => promise.then(next)),
    });
    await show(<Probe key="a" name="a" />);
    await show(<Probe key="b" name="b" />);
    resolve();
    await logged(page).toEqual(["loaded", "start b"]);
  });
}

function gate() {
  let resolve: () => void;
  const promise = new Promise<void>((given) => {
    resolve = given;
  });
  return { promise, resolve };
}

import { uid } from "hono-live/ui";
import { expect, test } from "vitest";
import { stage, type Visit } from "./stage.fixture.tsx";

function Row({ name }) {
  return (
    <li class={name}>
      <input />
    </li>
  );
}

export function elementCases(visit: Visit) {
  test("an open details, a dragged size and a script's class stay while the server changes the rest", async () => {
    const panel = (step: number) => (
      <div>
        {step > 1 && <p>Saved</p>}
        <details class={`base step${step}`}>
          <summary>More</summary>
        </details>
        <textarea style={step > 1 ? "background: var(--b); top: 1px" : "background: var(--a); left: 1px"} />
      </div>
    );
    const { page, show, html } = await stage(visit, panel(1), { inlineStyles: true });
    await page.click("summary");
    await page.$eval("details", (details) => details.classList.add("mine"));
    await page.$eval("textarea", ({ style }) => style.setProperty("height", "200px"));
    await show(panel(2));
    expect(await html("details")).toBe(
      '<details class="base mine step2" open=""><summary>More</summary></details>',
    );
    const style = await page.$eval("textarea", ({ style }) => [
      style.height,
      style.background,
      style.top,
      style.left,
    ]);
    expect(style).toEqual(["200px", "var(--b)", "1px", ""]);
  });

  test("a modal and a popover stay open through patches around and inside them", async () => {
    function Panel({ step }) {
      const id = uid();
      return (
        <div>
          {step > 1 && <p>Saved</p>}
          <dialog class={`step${step}`}>
            <button type="button" popovertarget={id}>
              Open
            </button>
            <div id={id} popover="auto">
              {step}
            </div>
          </dialog>
        </div>
      );
    }
    const { page, show } = await stage(visit, <Panel step={1} />);
    await page.$eval("dialog", (dialog) => dialog.showModal());
    await page.click("button");
    await show(<Panel step={2} />);
    expect(await page.$eval("dialog:modal.step2 :popover-open", (popover) => popover.textContent)).toBe("2");
  });

  test("a modal that the server closes leaves the page usable", async () => {
    const dialog = (open: boolean) => (
      <div>
        <dialog open={open} />
        <input />
      </div>
    );
    const { page, show } = await stage(visit, dialog(false));
    await page.$eval("dialog", (element) => element.showModal());
    await show(dialog(true));
    await show(dialog(false));
    await page.focus("input");
    expect(await page.evaluate(() => document.activeElement.localName)).toBe("input");
  });

  test("scroll stays with its record, and the reader's view does not jump", async () => {
    const panes = (names: string) => (
      <div style="padding-bottom: 2000px">
        {[...names].map((name) => (
          <section key={name} title={name} style="height: 400px; overflow: auto">
            <p style="height: 900px; margin: 0">{name}</p>
          </section>
        ))}
      </div>
    );
    const { page, show } = await stage(visit, panes("ab"), { inlineStyles: true });
    const view = () => page.$eval("[title=a]", (pane) => [pane.scrollTop, pane.getBoundingClientRect().top]);
    await page.$eval("[title=a]", (pane) => {
      pane.scrollTop = 120;
      scrollTo(0, 100);
      return new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
    });
    const before = await view();
    await show(panes("zab"));
    await expect.poll(view).toEqual(before);
    await show(panes("abz"));
    await show(panes("bza"));
    expect((await view())[0]).toBe(120);
  });

  test.each([
    ["elements", (name: string) => Row({ name })],
    ["live components", (name: string) => <Row name={name} />],
  ])("keyed %s reorder with focus, caret and drafts inside", async (_, row) => {
    const list = (names: string) => <ul>{[...names].map((name) => ({ ...row(name), key: name }))}</ul>;
    const { page, show } = await stage(visit, list("abcd"), { components: { Row } });
    await page.type(".c input", "other");
    await page.type(".a input", "13");
    await page.keyboard.press("ArrowLeft");
    await page.$eval(".a input", (input) => input.addEventListener("blur", () => input.remove()));
    await show(list("bcda"));
    await page.keyboard.type("2");
    await show(list("adcb"));
    const rows = await page.$$eval("li", (all) => all.map((li) => li.className + li.firstChild.value));
    expect(rows).toEqual(["a123", "d", "cother", "b"]);
  });

  test("frames and players don't load again when things around them change, unless their source does", async () => {
    const loads: string[] = [];
    const media = (step: number) => {
      const frame = <iframe title="Frame" src="/media/frame" />;
      return (
        <div>
          {step > 1 && <p>Saved</p>}
          {step > 2 ? <section>{frame}</section> : frame}
          <audio class={`step${step}`} preload="auto">
            <source src={step > 3 ? "/media/second" : "/media/first"} />
          </audio>
        </div>
      );
    };
    const { page, show, remember, expectSame } = await stage(visit, media(1), {
      setup: (app) =>
        app.get("/media/:name", (c) => {
          loads.push(c.req.param("name"));
          return c.html("<p>Inside</p>");
        }),
    });
    await page.$eval("iframe", (frame) => Object.assign(frame.contentWindow, { mark: "kept" }) && null);
    await remember("iframe", "audio");
    await show(media(2));
    await show(media(3));
    await expectSame();
    await show(media(4));
    await expect.poll(() => loads).toContain("second");
    expect(await page.$eval("section iframe", (frame) => frame.contentWindow.mark)).toBe("kept");
    expect(loads.filter((name) => name === "frame")).toEqual(["frame"]);
  });

  test("selected text stays selected while more is added around it", async () => {
    const { page, show } = await stage(visit, <p>9 words: the quick fox</p>);
    await page.$eval("p", ({ firstChild }) =>
      getSelection().setBaseAndExtent(firstChild, 13, firstChild, 18),
    );
    await show(<p>10 words: the quick fox</p>);
    await show(<p>10 words: the quick fox jumps</p>);
    expect(await page.evaluate(() => String(getSelection()))).toBe("quick");
  });

  test.each([
    [
      "tr",
      (inner) => (
        <table>
          <tbody>{inner}</tbody>
        </table>
      ),
      <tr>
        <td>1</td>
      </tr>,
      <tr class="b">
        <td>2</td>
        <th>3</th>
      </tr>,
    ],
    [
      "td",
      (inner) => (
        <table>
          <tbody>
            <tr>{inner}</tr>
          </tbody>
        </table>
      ),
      <td>1</td>,
      <th>2</th>,
    ],
    [
      "option",
      (inner) => (
        <select>
          <option>0</option>
          {inner}
        </select>
      ),
      <option>1</option>,
      <option selected>2</option>,
    ],
    [
      "template",
      (inner) => inner,
      <template>
        <p>1</p>
      </template>,
      <template>
        <tr>
          <td>2</td>
        </tr>
      </template>,
    ],
    [
      "SVG",
      (inner) => <svg aria-hidden="true">{inner}</svg>,
      <g>
        <circle r="1" />
      </g>,
      <g>
        <linearGradient viewBox="0 0 1 1" />
        <a xlink:href="#b">b</a>
        <foreignObject>
          <p>x</p>
        </foreignObject>
      </g>,
    ],
    [
      "MathML",
      (inner) => <math>{inner}</math>,
      <mi>x</mi>,
      <mrow>
        <mn>2</mn>
      </mrow>,
    ],
    ["pre", (inner) => inner, <pre>a</pre>, <pre>{"\n\na\r\nb\rc\0d\ud800"}</pre>],
    [
      "textarea",
      (inner) => inner,
      <textarea value="a" />,
      <textarea title={"\r\0"} value={"\na\r\n\0</textarea>"} />,
    ],
  ])(
    "a patch to a %s root equals a first render, also after it was null",
    async (_, around, first, second) => {
      const { page, show, url } = await stage(visit, first, { around });
      const describe = () =>
        page.$$eval("main *", (all) =>
          all
            .slice(0, -1)
            .map((element) => [
              element.namespaceURI,
              element.outerHTML.replace(/ data-live-id="[^"]*"/g, ""),
              [...element.attributes].map((attribute) => attribute.namespaceURI),
              element.value,
            ]),
        );
      await show(second);
      const patched = await describe();
      await show(null);
      expect((await describe()).length).toBeLessThan(patched.length);
      await show(second);
      const returned = await describe();
      await page.goto(url);
      expect([patched, returned]).toEqual([await describe(), await describe()]);
    },
  );

  test("a root that changes its tag or gains a wrapper keeps what is inside, and stays live", async () => {
    const form = (
      <form>
        <input name="note" />
      </form>
    );
    const { page, show, fields, html } = await stage(visit, null);
    await show(form);
    await page.type("input", "a");
    await show(<section>{form}</section>);
    await page.keyboard.type("b");
    await show(<article>{form}</article>);
    await page.keyboard.type("c");
    await show(form);
    await page.keyboard.type("d");
    expect([await fields(), await html()]).toEqual(["note=abcd", '<form><input name="note"></form>']);
    expect(await page.$$eval("[data-live-id]", (all) => all.map((one) => one.localName))).toEqual([
      "form",
      "footer",
    ]);
  });

  test("a new field with autofocus gets the caret, unless the user is typing", async () => {
    const form = (names: string) => (
      <form>
        {[...names].map((name) => (
          // biome-ignore lint/a11y/noAutofocus: under test
          <input name={name} autofocus />
        ))}
      </form>
    );
    const { page, show, fields } = await stage(visit, form(""));
    await show(form("a"));
    await page.keyboard.type("1");
    await show(form("ba"));
    await page.keyboard.type("2");
    expect(await fields()).toBe("b=&a=12");
  });
}

import { bind } from "hono-live";
import { uid } from "hono-live/ui";
import { expect, test } from "vitest";
import { z } from "zod";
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
    // As in Safari.
    await page.evaluate(() => delete Element.prototype.moveBefore);
    await show(panes("abz"));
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
          {/* biome-ignore lint/a11y/useMediaCaption: it has no sound */}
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

  test("a switch in a popover that re-renders its component leaves it open, in place and focused", async () => {
    function Menu({ on }) {
      const id = uid();
      return (
        <div>
          {on && <p>Muted</p>}
          <button type="button" popovertarget={id}>
            Open
          </button>
          <div id={id} popover="auto">
            <input type="checkbox" {...bind(Menu, "on")} />
          </div>
        </div>
      );
    }
    Menu.clientState = { on: z.boolean().default(false) };
    const { page, html } = await stage(visit, <Menu />, { components: { Menu } });
    const place = () => page.$eval(":popover-open", (menu) => [menu.id, menu.offsetTop, menu.offsetLeft]);
    await page.click("button");
    const before = await place();
    await page.click("input");
    await expect.poll(() => html()).toContain("Muted");
    expect([await place(), await page.$eval(":focus", (box) => box.checked)]).toEqual([before, true]);
  });

  test("a drawing, a revealed password, a mixed checkbox and an opened details with no key stay with their elements", async () => {
    const form = (titles: string) => (
      <form class={titles}>
        {[...titles].map((title) => (
          <details>
            <summary>{title}</summary>
          </details>
        ))}
        <canvas width="1" height="1" title={titles} />
        <input name="secret" type="password" title={titles} />
        <input name="all" type="checkbox" title={titles} />
      </form>
    );
    const { page, show } = await stage(visit, form("ab"));
    await page.click("summary");
    await page.$eval("form", (form) => {
      form.querySelector("canvas").getContext("2d").fillRect(0, 0, 1, 1);
      form.secret.type = "text";
      form.all.indeterminate = true;
    });
    await show(form("zab"));
    const found = await page.$eval("form", (form) => [
      [...form.querySelectorAll("[open]")].map((details) => details.textContent),
      form.querySelector("canvas").getContext("2d").getImageData(0, 0, 1, 1).data[3],
      form.secret.type,
      form.all.indeterminate,
    ]);
    expect(found).toEqual([["a"], 255, "text", true]);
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

  test("a new field with autofocus gets the caret, unless the user is typing", async () => {
    const form = (names: string) => (
      <form>
        {[...names].map((name) => (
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

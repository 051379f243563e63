import { expect, test } from "vitest";
import { stage, type Visit } from "./stage.fixture.tsx";

const BADGE = `customElements.define("x-badge", class extends HTMLElement {
  connectedCallback() {
    (window.connections ??= []).push(this.title);
    this.setAttribute("role", "status");
    this.classList.add("ready");
    this.prepend(document.createElement("i"));
    this.before(document.createElement("hr"));
  }
});
customElements.define("x-frame", class extends HTMLElement {
  connectedCallback() {
    const frame = document.createElement("section");
    frame.append(...this.childNodes);
    this.append(frame);
  }
});`;

const defined = { head: <script src="/badge.js" />, files: { "/badge.js": BADGE } };

export function scriptCases(visit: Visit) {
  test("what a script added, changed, wrapped and removed stays", async () => {
    const list = (items: string) => (
      <div title="server">
        <ul>
          {[...items].map((item) => (
            <li key={item}>{item}</li>
          ))}
        </ul>
        <aside>{items}</aside>
        <b>{items}</b>
      </div>
    );
    const { page, show, html } = await stage(visit, list("ac"));
    await page.$eval("main > div", (root) => {
      root.title = "script";
      root.dataset.ready = "1";
      root.querySelector("li").insertAdjacentHTML("afterend", "<li>mine</li>");
      root.querySelector("aside").remove();
      root.appendChild(document.createElement("u")).append(root.querySelector("b"));
    });
    await show(list("abcd"));
    expect(await html()).toBe(
      '<div title="script" data-ready="1"><ul><li>a</li><li>mine</li><li>b</li><li>c</li><li>d</li></ul><u><b>abcd</b></u></div>',
    );
  });

  test.each([
    [
      "swaps",
      (node: Text) =>
        node.replaceWith(
          Object.assign(document.createElement("font"), { textContent: node.data.toUpperCase() }),
        ),
    ],
    [
      "splits",
      (node: Text) => {
        const range = new Range();
        range.setStart(node, 1);
        range.setEnd(node, 2);
        range.surroundContents(document.createElement("mark"));
      },
    ],
  ])(
    "text that an extension %s stays so until the server changes it, and is then right",
    async (_, meddle) => {
      const note = (first: string, last: string | null) => (
        <div>
          <h1>title</h1>
          <p>
            {first}
            <b />
            {last}
          </p>
        </div>
      );
      const { page, show, html } = await stage(visit, note("one", "two"));
      const meddleWith = (selector: string) =>
        page.evaluate(
          `[...document.querySelector("${selector}").childNodes].filter((node) => node.data).forEach(${meddle})`,
        );
      await meddleWith("h1");
      await meddleWith("p");
      const heading = await html("h1");
      await show(note("three", "two"));
      expect(await html("p")).toBe("<p>three<b></b>two</p>");
      await meddleWith("p");
      await show(note("three", null));
      expect([await html("h1"), await html("p")]).toEqual([heading, "<p>three<b></b></p>"]);
      expect(heading).not.toBe("<h1>title</h1>");
    },
  );

  test("what a custom element or a script does while the page is parsed is not taken for the server's", async () => {
    const badges = (titles: string, text: string) => (
      <div>
        {[...titles].map((title) => (
          <x-badge key={title} title={title} class={text}>
            <b>{text}</b>
          </x-badge>
        ))}
        <p>old</p>
        <script src="/inline.js" />
      </div>
    );
    const inline = `const p = document.querySelector("p");
      p.hidden = true; p.firstChild.data = "mine"; p.append(document.createElement("u"));`;
    const { page, show, html } = await stage(visit, badges("a", "one"), {
      ...defined,
      files: { ...defined.files, "/inline.js": inline },
    });
    await show(badges("ab", "two"));
    await show(badges("ab", "three"));
    const badge = (title: string) =>
      `<hr><x-badge title="${title}" class="ready three" role="status"><i></i><b>three</b></x-badge>`;
    expect(await html()).toBe(
      `<div>${badge("a")}${badge("b")}<p hidden="">mine<u></u></p><script src="/inline.js"></script></div>`,
    );
    expect(await page.evaluate(() => window.connections)).toEqual(["a", "b"]);
  });

  test("a custom element that wraps its children as a script inserts it is patched inside the wrapper", async () => {
    const frame = (items: string) => (
      <x-frame>
        {[...items].map((item) => (
          <p key={item}>{item}</p>
        ))}
      </x-frame>
    );
    const { page, show, html } = await stage(visit, frame("acd"), defined);
    await page.evaluate(async () => {
      const fresh = new DOMParser().parseFromString(await (await fetch("/")).text(), "text/html");
      document.querySelector("main").replaceWith(fresh.querySelector("main"));
    });
    await show(frame("abc"));
    expect(await html()).toBe("<x-frame><section><p>a</p><p>b</p><p>c</p></section></x-frame>");
  });

  test("shadow roots are left alone, and a declarative one is attached when it comes in a patch", async () => {
    const hosts = (names: string, text: string) => (
      <div>
        {[...names].map((name) => (
          <div id={name}>
            <template shadowrootmode="open">
              <input />
              <slot />
            </template>
            {text}
          </div>
        ))}
      </div>
    );
    const { page, show } = await stage(visit, hosts("a", "one"));
    await page.$eval("#a", (host) => host.shadowRoot.firstChild.focus());
    await page.keyboard.type("x");
    await show(hosts("ba", "two"));
    await page.keyboard.type("y");
    const found = await page.evaluate(() =>
      ["a", "b"]
        .map((id) => document.getElementById(id))
        .map((host) => [host.innerHTML, host.shadowRoot.firstChild.value]),
    );
    expect(found).toEqual([
      ["two", "xy"],
      ["two", ""],
    ]);
  });

  test("data-live-ignore fences off the content, while its attributes and the live components inside go on", async () => {
    let inner = "one";
    function Inner() {
      return <b>{inner}</b>;
    }
    Inner.broadcasts = { stream: () => "stage" };
    const fenced = (text: string) => (
      <div>
        {text === "two" && <hr />}
        <div data-live-ignore title={text}>
          {text}
          <Inner />
        </div>
      </div>
    );
    const { show, html } = await stage(visit, fenced("one"), { components: { Inner } });
    await show(fenced("two"));
    inner = "three";
    await show(fenced("three"));
    expect(await html("[title]")).toMatch(
      /^<div data-live-ignore(="\w*")? title="three">one<b>three<\/b><\/div>$/,
    );
  });

  test("live:before-patch and live:patched bubble from the root around each change, and only then", async () => {
    const { page, show } = await stage(visit, <p>one</p>);
    await page.evaluate(() => {
      window.seen = [];
      for (const type of ["live:before-patch", "live:patched"])
        document.addEventListener(type, ({ target }) => {
          if (target.id !== "turn") window.seen.push(`${type} ${target.localName} ${target.textContent}`);
        });
    });
    await show(<p>one</p>);
    await show(<h1>two</h1>);
    expect(await page.evaluate(() => window.seen)).toEqual([
      "live:before-patch p one",
      "live:patched h1 two",
    ]);
  });
}

import { action, bind, inUrl, local, textOf } from "hono-live";
import { expect, test } from "vitest";
import { z } from "zod";
import { clickAtOnce, stage } from "../events/stage.fixture.ts";
import { idle, text } from "../harness.ts";

function Cart({ id, count, note, q }) {
  return (
    <div id={id}>
      <button type="button" onClick={Cart.actions.add} />
      <input class="note" {...bind(Cart, "note")} />
      <input class="memo" {...bind(Cart, "memo")} />
      <input class="q" {...bind(Cart, "q")} />
      <output>
        {count},{note},<span {...textOf(Cart, "memo")} />,{q}
      </output>
    </div>
  );
}
Cart.persist = true;
Cart.state = { count: 0 };
Cart.clientState = {
  note: z.string().default(""),
  memo: local(z.string().default("")),
  q: inUrl(z.string().default("")),
};
Cart.actions = { add: action(Cart, ({ props, set }) => set({ count: props.count + 1 })) };

const Shell = () => (
  <section>
    <Cart key="cart" id="kept" />
  </section>
);

const shop = () =>
  stage(
    {
      components: { Cart, Shell },
      page: (c) =>
        c.req.path === "/other" ? <Shell /> : [<Cart key="cart" id="kept" />, <Cart id="keyless" />],
    },
    { viewer: "a" },
  );

async function shown(page) {
  await idle(page);
  return page.locator("output").allTextContents();
}

test("persist keeps both kinds of state across reloads and pages, in one tab, for one viewer", async () => {
  const { page, url } = await shop();
  await clickAtOnce(page, "#kept button", "#kept button", "#keyless button");
  for (const name of ["note", "memo", "q"]) await page.fill(`#kept .${name}`, name);
  await idle(page);
  await page.reload();
  expect(await shown(page)).toEqual(["2,note,memo,q", "0,,,q"]);
  expect(await page.inputValue("#kept .memo")).toBe("memo");

  await page.goto(`${url}/other`);
  await clickAtOnce(page, "button");
  expect(await shown(page)).toEqual(["3,note,memo,"]);

  const tab = await page.context().newPage();
  await tab.goto(`${url}/other`);
  expect(await shown(tab)).toEqual(["0,,,"]);

  for (const [viewer, expected] of [
    ["b", "0,,,"],
    ["a", "3,note,memo,"],
  ]) {
    await page.context().addCookies([{ name: "viewer", value: viewer, url }]);
    await page.reload();
    expect(await shown(page)).toEqual([expected]);
  }
});

test("a page that comes back from the browser's cache takes up what a later page kept", async () => {
  const { page } = await shop();
  // Headless Chromium has no such cache. A frame shares the tab's storage, so it stands for the later page.
  await page.evaluate(() =>
    document.body.append(Object.assign(document.createElement("iframe"), { src: "/other" })),
  );
  const later = page.frameLocator("iframe");
  await later.locator("html[data-live=connected] button").click();
  await later.locator(".memo").fill("later");
  await expect.poll(() => later.locator("output").textContent()).toBe("1,,later,");
  await page.evaluate(() => dispatchEvent(new PageTransitionEvent("pageshow", { persisted: true })));
  await text(page, "#kept output").toBe("1,,later,");
});

test("kept state that is damaged or no longer valid is dropped, and the page works", async () => {
  const { page } = await shop();
  await clickAtOnce(page, "#kept button");
  await idle(page);
  await page.evaluate(() => {
    const [name] = Object.keys(sessionStorage);
    const [token, id] = JSON.parse(sessionStorage[name]).state;
    sessionStorage[name] = JSON.stringify({
      client: { note: { a: 1 }, gone: 1 },
      state: [token.slice(0, -8), id],
    });
  });
  await page.reload();
  expect(await shown(page)).toEqual(["0,,,", "0,,,"]);
  expect(await page.inputValue("#kept .note")).toBe("");
  await clickAtOnce(page, "#kept button");
  await text(page, "#kept output").toBe("1,,,");
});

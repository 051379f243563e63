import { action, assign, bind, inUrl, showWhen } from "hono-live";
import { expect, test } from "vitest";
import { z } from "zod";
import { clickAtOnce, stage } from "../events/stage.fixture.ts";
import { idle, text, texts } from "../harness.ts";

const OTHERS = { page: 2, ids: [1, 2], done: true, range: { from: 3 }, owner: 7, tags: [] };

function Search(props) {
  return (
    <div>
      <input id="q" {...bind(Search, "q")} />
      <input id="page" type="number" {...bind(Search, "page")} />
      <button type="button" id="all" onClick={assign(Search, OTHERS)} />
      <button type="button" id="next" onClick={Search.actions.next} />
      <p {...showWhen(Search, "owner", 7)}>Seven</p>
      <output>{JSON.stringify(props)}</output>
    </div>
  );
}
Search.clientState = {
  q: inUrl(z.string().default("")),
  page: inUrl(z.int().min(1).default(1)),
  ids: inUrl(z.array(z.number()).default([])),
  tags: inUrl(z.array(z.string()).default(["new"])),
  done: inUrl(z.boolean().default(false)),
  range: inUrl(z.object({ from: z.number() }).default({ from: 0 })),
  owner: inUrl(z.number().optional()),
};
Search.actions = { next: action(Search, ({ props, set }) => set({ page: props.page + 1 })) };

const Heading = ({ q }) => <h1>{q}</h1>;
Heading.clientState = { q: inUrl(z.string().default("")) };

const DEFAULTS = { q: "", page: 1, ids: [], tags: ["new"], done: false, range: { from: 0 } };

const search = (path) =>
  stage({ components: { Search, Heading }, page: () => [<Heading />, <Search />], path });

async function state(page) {
  await idle(page);
  return JSON.parse(await page.textContent("output"));
}

test("the URL mirrors the state, typing makes one history entry, and Back and Forward work", async () => {
  const { page, url, sent } = await search("/?keep=1&page=3#top");
  expect(await state(page)).toEqual({ ...DEFAULTS, page: 3 });
  expect(sent.fragments).toBe(0);
  await page.type("#q", "a&b é");
  await text(page, "h1").toBe("a&b é");
  await page.click("#next");
  await expect.poll(() => page.url()).toBe(`${url}/?keep=1&q=a%26b+%C3%A9&page=4#top`);

  await page.goBack();
  expect(await state(page)).toEqual({ ...DEFAULTS, q: "a&b é", page: 3 });
  await page.goBack();
  expect(await state(page)).toEqual({ ...DEFAULTS, page: 3 });
  expect([await page.inputValue("#q"), await page.textContent("h1")]).toEqual(["", ""]);
  await page.goForward();
  expect(await state(page)).toEqual({ ...DEFAULTS, q: "a&b é", page: 3 });
  expect(await page.inputValue("#q")).toBe("a&b é");

  await page.fill("#q", "");
  await page.fill("#page", "1");
  await expect.poll(() => page.url()).toBe(`${url}/?keep=1#top`);
});

test("every kind of value comes back from the URL, through history and through a reload", async () => {
  const { page } = await search("/");
  await clickAtOnce(page, "#all", "#all");
  await page.goBack();
  expect(await state(page)).toEqual(DEFAULTS);
  await page.goForward();
  expect(await state(page)).toEqual({ ...DEFAULTS, ...OTHERS });
  await texts(page, "p:visible").toEqual(["Seven"]);
  await page.reload();
  expect(await state(page)).toEqual({ ...DEFAULTS, ...OTHERS });
});

test("a hand-edited URL falls back to the defaults, key by key, on a load and on Back", async () => {
  const { page, errors } = await search(
    "/?q=%3Cb%3E%00%&page=-1&ids=1&ids=x&done=maybe&range=%7B%22from&owner=1e999",
  );
  const expected = { ...DEFAULTS, q: "<b>\0%" };
  expect(await state(page)).toEqual(expected);
  await clickAtOnce(page, "#all");
  await idle(page);
  await page.goBack();
  expect(await state(page)).toEqual(expected);
  expect(await page.inputValue("#page")).toBe("1");
  expect(errors).toEqual([]);
});

test("coming back to a field starts a new history entry", async () => {
  const { page } = await search("/");
  await page.type("#q", "one");
  await page.locator("#q").blur();
  await page.fill("#q", "two");
  await page.goBack();
  expect(await state(page)).toEqual({ ...DEFAULTS, q: "one" });
});

import { bind, local } from "hono-live";
import { expect, onTestFinished, test, vi } from "vitest";
import { z } from "zod";
import { SECRET } from "../../support/app.tsx";
import { idle, listen, open, setHidden, text } from "../harness.ts";
import { serveBoard, state } from "../stream/board.fixture.tsx";
import { draft, reloads, startDraft, storage } from "./drafts.fixture.ts";

const NEW_SECRET = "another-secret-for-tests-of-32-characters";

test.each([
  ["a renamed action", { vote: "upvote" }],
  ["a new version", { version: "2" }],
  ["a new secret", { secret: NEW_SECRET }],
])(
  "after %s, a click runs nothing, and the page reloads with its open editor and draft",
  async (_, changes) => {
    const board = await serveBoard();
    const page = await open(board.url);
    await startDraft(page, "half a thought");
    board.replace(changes);
    await reloads(page, () => page.click(".vote"));
    await draft(page).toBe("half a thought");
    expect(board.control.started).toBe(0);
    await page.click(".vote");
    await text(page, ".vote").toBe("1");

    await reloads(page, () => page.reload());
    expect(await page.locator("[name=title]").count()).toBe(0);
  },
);

test("each restart with a new secret reloads at once, with the caret where it was", async () => {
  const board = await serveBoard();
  const page = await open(board.url);
  await startDraft(page, "half a thought");
  await page.keyboard.press("Shift+ArrowLeft");
  let { stop } = board;
  for (const round of [1, 2]) {
    await stop();
    await state(page).toBe("offline");
    await board.deploy({ secret: `${NEW_SECRET} ${round}` });
    await reloads(page, async () => {
      ({ stop } = await listen(board, board.port));
    });
  }
  expect(await storage(page)).toMatch(/reloads":"\[\d+,1\]/);
  await page.keyboard.type("T");
  await draft(page).toBe("half a thoughT");
});

test("a reload keeps every kind of draft, in its own row, and never a secret", async () => {
  function Account() {
    return (
      <form>
        <textarea name="bio" />
        <input type="checkbox" name="news" checked />
        <input type="radio" name="plan" value="free" checked />
        <input type="radio" name="plan" value="paid" />
        <select name="tags" multiple>
          <option>a</option>
          <option>b</option>
        </select>
        <input name="nickname" {...bind(Account, "nickname")} />
        <input name="untouched" value={`version ${version}`} />
        <input class="secret" type="password" name="old" />
        <input class="secret" type="password" name="pin" {...bind(Account, "pin")} />
        <input class="secret" type="text" name="shownPassword" />
        <input class="secret" name="card" autocomplete="cc-number" />
        <input class="secret" name="code" autocomplete="one-time-code" />
      </form>
    );
  }
  Account.clientState = { nickname: local(z.string().default("")), pin: local(z.string().default("")) };
  let version = "1";
  const board = await serveBoard({
    components: { Account },
    extra: () => [<Account />, <input id="plain" />],
  });
  const page = await open(board.url);
  await page.locator(".edit").nth(1).click();
  await page.fill("[name=title]", "for Review");
  await page.fill("[name=bio]", "two\nlines");
  await page.uncheck("[name=news]");
  await page.check("[value=paid]");
  await page.selectOption("[name=tags]", ["a", "b"]);
  await page.fill("[name=nickname]", "Bo");
  await page.fill("#plain", "outside");
  for (const field of await page.locator(".secret").all()) await field.fill("hunter2");
  await page.addInitScript(() => Object.assign(window, { found: JSON.stringify(sessionStorage) }));

  version = "2";
  await setHidden(page, true);
  board.client.exec("insert into tasks (id, title) values (0, 'Above the others')");
  await board.deploy({ version });
  await reloads(page, () => setHidden(page, false));
  expect(await page.inputValue("li:has(h2:text('Review')) [name=title]")).toBe("for Review");
  expect(await page.inputValue("#plain")).toBe("outside");
  const sent = await page.evaluate(() => String(new URLSearchParams(new FormData(document.forms[1]))));
  expect(sent).toBe(
    "bio=two%0Alines&plan=paid&tags=a&tags=b&nickname=Bo&untouched=version+2&old=&pin=&shownPassword=&card=&code=",
  );
  const found = await page.evaluate(() => window.found);
  expect(found).toContain("for Review");
  expect(found).not.toContain("hunter2");
});

test("an app that cancels live:outdated keeps its page inert, and its own reload still keeps drafts", async () => {
  const board = await serveBoard();
  const page = await open(board.url);
  await startDraft(page, "before");
  await page.evaluate(() => {
    window.fired = 0;
    addEventListener("live:outdated", (event) => {
      window.fired++;
      event.preventDefault();
    });
  });
  await board.deploy({ version: "2" });
  await state(page).toBe("outdated");
  const requests = [];
  page.on("request", (request) => requests.push(request.url()));
  await page.click(".vote");
  await page.fill("[name=title]", "before and after");
  await page.keyboard.press("Enter");
  for (const hidden of [true, false]) await setHidden(page, hidden);
  await idle(page);
  expect([requests, await page.evaluate(() => window.fired)]).toEqual([[], 1]);
  await reloads(page, () => page.reload());
  await draft(page).toBe("before and after");
});

test.each([
  ["with storage", [0, 2000, 4000, 8000]],
  ["without storage", [30_000, 30_000]],
])("a page that is outdated again after each reload waits, %s", async (kind, expected) => {
  const setup = (app) => app.post("/_live/*", (c) => c.text("Not you", 403));
  const { url } = await serveBoard({ setup });
  // Long timers are noted, and run when the test says.
  const before = (page) =>
    page.addInitScript((forbidden) => {
      if (forbidden)
        Storage.prototype.setItem = () => {
          throw new DOMException("Forbidden", "SecurityError");
        };
      const real = setTimeout;
      window.setTimeout = (run, wait) => {
        if (!String(run).includes("reload")) return real(run, wait);
        window.planned = {
          run,
          wait: forbidden ? Math.round((wait + performance.now()) / 5000) * 5000 : wait,
        };
      };
    }, kind === "without storage");
  const page = await open(url, { before });
  for (const wait of expected) {
    await expect.poll(() => page.evaluate(() => window.planned?.wait)).toBe(wait);
    await reloads(page, () => page.evaluate(() => window.planned.run()));
  }
});

test("a fresh process and then a rotation of secrets keep the editor, its text and server state, with no reload", async () => {
  const Still = () => <p>Depends on nothing</p>;
  const board = await serveBoard({ components: { Still }, extra: () => <Still /> });
  const page = await open(board.url);
  await startDraft(page, "typed");
  await page.click(".clicks");
  let clicks = 1;
  for (const secret of [SECRET, [SECRET, NEW_SECRET], [NEW_SECRET, SECRET], NEW_SECRET]) {
    await idle(page);
    await board.deploy({ secret });
    board.rename(`Deploy ${clicks}`);
    await text(page, "h2").toBe(`Deploy ${clicks}`);
    await page.click(".clicks");
    await text(page, ".clicks").toBe(String(++clicks));
  }
  await page.press("[name=title]", "Enter");
  await text(page, "h2").toBe("typed");
});

test("tokens are renewed while a page is connected or glanced at, and expire while it is not", async () => {
  vi.useFakeTimers({ toFake: ["setInterval", "clearInterval", "Date"] });
  onTestFinished(() => vi.useRealTimers());
  const board = await serveBoard({ limits: { tokenSeconds: 500 } });
  const page = await open(board.url);
  await page.click(".clicks");
  await text(page, ".clicks").toBe("1");
  const renews = async (cause) => {
    const renewed = page.waitForResponse("**/fragments");
    await cause();
    await renewed;
    await idle(page);
  };
  const away = async (seconds) => {
    await setHidden(page, true);
    await expect.poll(() => board.live.stats().streams).toBe(0);
    vi.setSystemTime(Date.now() + seconds * 1000);
    await setHidden(page, false);
  };
  for (let round = 0; round < 3; round++) await renews(() => vi.advanceTimersByTime(285_000));
  for (let round = 0; round < 2; round++) await renews(() => away(400));
  await page.click(".clicks");
  await text(page, ".clicks").toBe("2");

  await reloads(page, () => away(520));
  await text(page, ".clicks").toBe("0");
});

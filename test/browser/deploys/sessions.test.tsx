import { getCookie } from "hono/cookie";
import { LiveScript, viewer } from "hono-live";
import { expect, test } from "vitest";
import { idle, open, text } from "../harness.ts";
import { serveBoard } from "../stream/board.fixture.tsx";
import { draft, reloads, startDraft, storage } from "./drafts.fixture.ts";

test.each([
  ["redirects", (c) => c.redirect("/sign-in")],
  ["answers with its own page", (c, form) => form(c, 200)],
  ["answers 401", (c, form) => form(c, 401)],
])(
  "when a session has expired and the guard %s, a submit is one event, and the draft outlasts signing in",
  async (_, turnAway) => {
    let expired = false;
    const form = (c, status) =>
      board.live.render(
        c,
        <html lang="en">
          <head>
            <LiveScript />
          </head>
          <body>
            <h2>Sign in</h2>
            <input name="title" />
          </body>
        </html>,
        status,
      );
    const setup = (app) =>
      app
        .get("/sign-in", (c) => form(c, 200))
        .use((c, next) => (expired && !c.req.path.includes("/assets/") ? turnAway(c, form) : next()));
    const board = await serveBoard({ setup });
    const page = await open(board.url);
    await startDraft(page, "a long answer");
    await page.evaluate(() => {
      for (const type of ["live:outdated", "live:error", "live:patched"])
        addEventListener(type, () =>
          sessionStorage.setItem("events", `${sessionStorage.events ?? ""}${type} `),
        );
    });
    expired = true;
    await reloads(page, () => page.keyboard.press("Enter"));
    await text(page, "h2").toBe("Sign in");
    await draft(page).toBe("");
    expect(await page.evaluate(() => sessionStorage.events)).toBe("live:outdated ");

    expired = false;
    await page.goto(`${board.url}/?another=record`);
    await idle(page);
    expect(await page.locator("[name=title]").count()).toBe(0);
    await page.goto(board.url);
    await draft(page).toBe("a long answer");
    await text(page, "h2").toBe("Write");
    await page.goto(`${board.url}/?another=record`);
    expect(await storage(page)).not.toContain("a long answer");
  },
);

test.each([
  ["at once after live.disconnect", true],
  ["at the next change without it", false],
])("signing out in one tab takes private rows off another %s", async (_, disconnects) => {
  const sessions = new Set(["a"]);
  const findViewer = (c) => (sessions.has(getCookie(c, "viewer")) ? { id: "a" } : undefined);
  const board = await serveBoard({ viewer: findViewer, authorize: () => viewer() !== undefined });
  const page = await open(board.url, { viewer: "a" });
  await page.evaluate(() => addEventListener("live:patched", () => sessionStorage.setItem("patched", "yes")));
  sessions.clear();
  await reloads(page, () => (disconnects ? board.live.disconnect("a") : board.rename("Private")));
  board.rename("Private");
  await idle(page);
  expect(await page.locator("h2").count()).toBe(0);
  expect(await storage(page)).not.toContain("patched");
});

test("live.disconnect shows a viewer who is still signed in their new rights, with no reload", async () => {
  let admin = true;
  const Role = () => <p>{viewer().admin ? "Admin" : "Member"}</p>;
  const options = { viewer: () => ({ id: 7, admin }), components: { Role }, extra: () => <Role /> };
  const board = await serveBoard(options);
  const page = await open(board.url);
  await page.click(".clicks");
  admin = false;
  await board.live.disconnect(7);
  await text(page, "p").toBe("Member");
  board.rename("Still live");
  await text(page, "h2").toBe("Still live");
  await text(page, ".clicks").toBe("1");
});

import { Hono } from "hono";
import { deleteCookie, getCookie, setCookie } from "hono/cookie";
import { csrf } from "hono/csrf";
import { action, viewer } from "hono-live";
import { visit } from "hono-live/testing";
import { expect, test } from "vitest";
import { createApp } from "../../test/support/app.tsx";
import { open } from "./visit.fixture.ts";

function Home({ clicks }: { clicks?: number }) {
  return (
    <div>
      <h1>{`Hello ${viewer()?.id ?? "stranger"}`}</h1>
      <form method="post" action="/sign-in">
        <input name="name" aria-label="Name" />
      </form>
      <button type="button" onClick={Home.actions.count}>{`Clicks: ${clicks}`}</button>
      <button type="button" onClick={Home.actions.leave}>
        Sign out
      </button>
      <a href="/about?from=home">About</a>
      <a href="/away">Away</a>
    </div>
  );
}
Home.state = { clicks: 0 };
Home.persist = true;
Home.actions = {
  count: action(Home, ({ props, set }) => set({ clicks: props.clicks + 1 })),
  leave: action(Home, ({ c, redirect }) => {
    deleteCookie(c, "viewer");
    redirect("/bye");
  }),
};

const site = () =>
  createApp({
    components: { Home },
    page: () => <Home key="home" />,
    setup(app) {
      app.use(csrf());
      app.post("/sign-in", async (c) => {
        setCookie(c, "viewer", String((await c.req.parseBody()).name), { httpOnly: true, secure: true });
        setCookie(c, "scoped", "yes", { path: "/about" });
        return c.redirect("/welcome", 303);
      });
      app.get("/about", (c) => c.text(`<${getCookie(c, "scoped")}> ${c.req.header("x-tenant")}`, 404));
      app.get("/away", (c) => c.redirect("https://elsewhere.invalid/sign-in"));
      app.get("/loop", (c) => c.redirect("/loop"));
    },
  });

test("cookies and redirects work through plain forms, links and actions", async () => {
  const { app, live } = site();
  const page = await open(app, "/", { headers: { "x-tenant": "acme" } });
  await page.type(page.getByLabelText("Name"), "ann\n");
  expect([page.url.pathname, page.getByRole("heading").textContent]).toEqual(["/welcome", "Hello ann"]);
  expect(page.document.cookie).toBe("");
  expect(live.stats().streams).toBe(1);

  const [tab, stranger] = [await page.open("/"), await open(app, "/")];
  expect(tab.html).toContain("Hello ann");
  expect(stranger.html).toContain("Hello stranger");
  await tab.close();

  await page.click(page.getByText("About"));
  expect([page.status, page.url.search, page.document.body.textContent]).toEqual([
    404,
    "?from=home",
    "<yes> acme",
  ]);
  await page.back();
  await page.click(page.getByText("Sign out"));
  expect([page.url.pathname, page.getByRole("heading").textContent]).toEqual(["/bye", "Hello stranger"]);
});

test("a tab keeps its storage over a reload", async () => {
  const page = await open(site().app, "/");
  await page.click(page.getByText("Clicks: 0"));
  await page.reload();
  expect(page.html).toContain("Clicks: 1");
});

test("another origin is never contacted, and a loop or a wrong app is an error", async () => {
  const { app } = site();
  const page = await open(app, "/");
  await expect(page.window.fetch("https://elsewhere.invalid/")).rejects.toThrow("only http://localhost");
  await page.click(page.getByText("Away"));
  expect([page.status, page.url.href]).toEqual([0, "https://elsewhere.invalid/sign-in"]);
  await expect(visit(app, "/loop")).rejects.toThrow("loop");
  await expect(visit({} as never, "/")).rejects.toThrow("a Hono app");
});

test("a link or a plain form sends its page as the referer, through redirects too", async () => {
  const { app } = createApp({
    components: { Home },
    page: () => <Home />,
    setup(app) {
      app.post("/sign-in", (c) => c.redirect("/about", 303));
      app.get("/about", (c) => c.text(c.req.header("referer") ?? "none"));
    },
  });
  const page = await open(app, "/lots/1?q=a#top");
  await page.type(page.getByLabelText("Name"), "ann\n");
  expect(page.document.body.textContent).toBe("http://localhost/lots/1?q=a");
  await page.goto("/lots/2");
  await page.click(page.getByText("About"));
  expect(page.document.body.textContent).toBe("http://localhost/lots/2");
  await page.goto("/about");
  expect(page.document.body.textContent).toBe("none");
});

test("Back undoes a link within the page, a link may name _top, and a path is always the app's", async () => {
  const app = new Hono()
    .get("/away", (c) => c.redirect("https://elsewhere.invalid/sign-in"))
    .get("*", (c) => c.html('<a href="#notes">Notes</a><a href="/away" target="_top">Away</a>'));
  const page = await open(app, "/first");
  await page.goto("/second");
  await page.click(page.getByText("Notes"));
  await page.back();
  expect(page.url.href).toBe("http://localhost/second");

  await page.click(page.getByText("Away"));
  expect(page.url.origin).toBe("https://elsewhere.invalid");
  await page.goto("/callback");
  expect([page.status, page.url.href]).toEqual([200, "http://localhost/callback"]);
});

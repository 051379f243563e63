import { Hono } from "hono";
import { getCookie } from "hono/cookie";
import { action, LiveScript } from "hono-live";
import { expect, test } from "vitest";
import { createApp } from "../support/app.tsx";
import { sender } from "../support/wire.ts";

function adminApp(mountAdmin) {
  const admins = new Set(["a"]);
  const ran = [];
  const Panel = () => <button type="button" onClick={Panel.actions.wipe} />;
  Panel.actions = { wipe: action(Panel, () => ran.push("wipe")) };
  const { live } = createApp({ components: { Panel } });
  const guard = (c, next) => (admins.has(getCookie(c, "viewer")) ? next() : c.text("Admins only", 403));
  const page = (c) => live.render(c, [<LiveScript />, <Panel />]);
  const app = new Hono().use(live.middleware());
  mountAdmin(app, guard, live, page);
  return { app, admins, ran };
}

test.each([
  {
    how: "a pattern",
    mount: "/admin/_live",
    add: (app, guard, live, page) => app.use("/admin/*", guard, live.middleware()).get("/admin/7/page", page),
  },
  {
    how: "a pattern with a parameter",
    mount: "/admin/7/_live",
    add: (app, guard, live, page) =>
      app.use("/admin/:team/*", guard, live.middleware()).get("/admin/7/page", page),
  },
  {
    how: "a sub-app",
    mount: "/admin/_live",
    add: (app, guard, live, page) =>
      app.route("/admin", new Hono().use(guard, live.middleware()).get("/7/page", page)),
  },
  {
    how: "its whole path",
    mount: "/admin/live",
    add: (app, guard, live, page) =>
      app.use("/admin/*", guard, live.middleware({ path: "/admin/live" })).get("/admin/7/page", page),
  },
])(
  "mounted under a guard by $how, it is behind the guard, and its tokens work nowhere else",
  async ({ mount, add }) => {
    const { app, admins, ran } = adminApp(add);
    const client = sender(app, { viewer: "a", mount });
    const { html, instances } = await client.load("/admin/7/page");
    expect(html).toContain(`src="${mount}/assets/`);
    expect((await client.act(instances[0], "wipe")).status).toBe(200);
    admins.clear();
    expect((await client.act(instances[0], "wipe")).status).toBe(403);
    expect((await client.render(instances[0])).status).toBe(403);
    for (const elsewhere of ["/_live", "/admin/../_live", "/%61dmin/_live", "/admin/8/_live"]) {
      expect(
        (await sender(app, { viewer: "a", mount: elsewhere }).act(instances[0], "wipe")).status,
      ).toBeGreaterThan(400);
    }
    expect(ran).toEqual(["wipe"]);
  },
);

async function slipOf(mount) {
  const Panel = () => <p />;
  const [first, second] = [0, 1].map(() => createApp({ components: { Panel } }).live);
  const app = new Hono().onError((error, c) => c.text(error.message, 500));
  mount(app, first, second);
  app.get("*", (c) => second.render(c, <Panel />));
  const responses = [await app.request("/"), await app.request("/admin")];
  return responses.every(({ ok }) => ok)
    ? ""
    : (await Promise.all(responses.map((one) => one.text()))).join();
}

test("a mount that its own requests would never reach is an error that names the fix", async () => {
  expect(await slipOf((app, _, live) => app.use("/", live.middleware()))).toContain('app.use("/*", ');
  expect(await slipOf((app, _, live) => app.use("/admin", live.middleware()))).toContain(
    'app.use("/admin/*", ',
  );
  expect(await slipOf((app, first, second) => app.use(first.middleware(), second.middleware()))).toContain(
    "another createLive already serves /_live",
  );
  expect(
    await slipOf((app, first, second) =>
      app.use(first.middleware(), second.middleware({ path: "/_second" })),
    ),
  ).toBe("");
});

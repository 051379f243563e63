// The first page, which shows the app twice, as two people. Frames share their cookies, so here the
// URL names the user: `?as=2`. That lets anyone be anyone. DON'T COPY THIS FILE into a real app.
// Nothing else depends on it.
import { type Context, Hono } from "hono";
import type { JSX } from "preact";
import { findUser } from "./db/queries.ts";
import { Document } from "./layout.tsx";
import { live } from "./live.ts";
import type { Visitor } from "./session.tsx";
import { Button, Icon } from "./ui/index.ts";

/** The user id in the request's URL, or in that of the page that made it. It is empty for a guest. */
function paneOf(c: Context): string | undefined {
  return c.req.query("as") ?? URL.parse(c.req.header("referer") ?? "")?.searchParams.get("as") ?? undefined;
}

export const panes = new Hono<Visitor>()
  .use(async (c, next) => {
    const id = paneOf(c);
    if (id === undefined) return next();

    const url = new URL(c.req.url);
    const [, chosen] = /^\/sign-in\/(\d+)$/.exec(url.pathname) ?? [];
    if (chosen) return c.redirect(`/projects?as=${chosen}`, 303);
    if (url.pathname === "/sign-out") return c.redirect("/sign-in?as=", 303);

    // A link that is followed in a pane stays with the pane's user.
    const isPage = c.req.method === "GET" && c.req.header("accept")?.includes("text/html");
    if (isPage && (url.pathname === "/" || !url.searchParams.has("as"))) {
      url.searchParams.set("as", id);
      return c.redirect(url.pathname.replace(/^\/$/, "/projects").replace(/^\/+/, "/") + url.search);
    }
    c.set("user", findUser(Number(id)));
    return next();
  })
  .get("/", (c) => live.render(c, <SideBySide />));

// It has no live component, so only the panes hold a stream: two of HTTP/1.1's six connections.
function SideBySide(): JSX.Element {
  return (
    <Document title="Two people, one project" class="flex flex-col gap-4 p-4 md:h-dvh md:min-h-160 md:px-6">
      <header class="flex flex-wrap items-center gap-x-6 gap-y-3">
        <div class="min-w-64 flex-1">
          <h1 class="text-xl font-semibold tracking-tight">hono-live: two people, one project</h1>
          <p class="text-sm text-muted">
            Tick a task, add one or chat in either pane, and watch the other. The server renders each for its
            own viewer.
          </p>
        </div>
        <nav aria-label="Demo" class="flex gap-2">
          <Button href="/previews">Components</Button>
          <Button href="/projects" variant="primary">
            Open the app <Icon name="right" />
          </Button>
        </nav>
      </header>
      <main class="grid flex-1 gap-4 md:grid-cols-2 md:gap-6">
        {["First pane", "Second pane"].map((title, index) => (
          <iframe
            title={title}
            src={`/projects/1?as=${index + 1}`}
            class="size-full rounded-xl border border-edge/50 shadow-lg max-md:h-[75dvh]"
          />
        ))}
      </main>
    </Document>
  );
}

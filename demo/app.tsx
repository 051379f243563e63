import { fileURLToPath } from "node:url";
import { serveStatic } from "@hono/node-server/serve-static";
import { Hono } from "hono";
import { HTTPException } from "hono/http-exception";
import { secureHeaders } from "hono/secure-headers";
import type { Live } from "hono-live";
import { previews } from "hono-live/previews";
import { Document, Problem } from "./layout.tsx";
import { live } from "./live.ts";
import { pages } from "./pages.tsx";
import { panes } from "./panes.tsx";
import { session, signIn } from "./session.tsx";
import { scenarios } from "./ui/previews.tsx";

declare module "hono" {
  interface ContextVariableMap {
    live: Live;
  }
}

export const app = new Hono();

app.use(secureHeaders({ contentSecurityPolicy: { defaultSrc: ["'self'"] }, referrerPolicy: "same-origin" }));
app.get("/:file{.+\\.(?:css|svg)}", serveStatic({ root: fileURLToPath(new URL("public", import.meta.url)) }));

// For actions that broadcast. `live` imports their files, so importing it there would make a cycle.
app.use((c, next) => {
  c.set("live", live);
  return next();
});
app.use(session);
app.route("/", panes);
app.use(live.middleware({ app }));

app.route("/", signIn);
app.route("/", pages);
// The first page links to the gallery, so it is enabled in production too.
app.route(
  "/previews",
  previews(live, scenarios, { enabled: true, layout: (props) => <Document {...props} class="p-6" /> }),
);

app.notFound((c) =>
  live.render(
    c,
    <Problem title="Page not found" advice="It may be gone, or in a project that you are not in." />,
    404,
  ),
);

app.onError((error, c) => {
  if (error instanceof HTTPException) return error.getResponse();
  console.error(error);
  return live.render(c, <Problem title="Something went wrong" advice="Try again in a moment." />, 500);
});

import { Hono } from "hono";
import { secureHeaders } from "hono/secure-headers";
import { action, createLive, LiveScript } from "hono-live";
import { previews } from "hono-live/previews";
import { onTestFinished } from "vitest";
import { z } from "zod";
import { scenarios as workedSet } from "../../../demo/ui/previews.tsx";
import { SECRET } from "../../support/app.tsx";
import { listen, type OpenOptions, open } from "../harness.ts";
import { serveTheme } from "../kit/themed.fixture.tsx";

function Gauge({ label, tone, level, lit }) {
  return <output>{`${label} ${tone} ${level} ${lit}`}</output>;
}
Gauge.propsSchema = z.object({
  label: z.string(),
  tone: z.enum(["calm", "loud"]).default("calm"),
  level: z.number().max(10).default(1).describe("From 0 to 10"),
  lit: z.boolean().default(true),
});

let news = "Nothing yet";

function Counter({ count }) {
  return (
    <p>
      <button type="button" onClick={Counter.actions.add}>
        Count {count}
      </button>{" "}
      <i>{news}</i>
    </p>
  );
}
Counter.propsSchema = z.object({ step: z.number().default(1) });
Counter.state = { count: 0 };
Counter.broadcasts = { stream: "news" };
Counter.actions = { add: action(Counter, ({ props, set }) => set({ count: props.count + props.step })) };

const scenarios = {
  Gauge: {
    fuel: () => <Gauge label="Fuel" />,
    loadedLater: async () => <Gauge label={await Promise.resolve("Oil")} tone="loud" />,
  },
  Counter: { fromZero: () => <Counter />, fromTen: () => <Counter count={10} /> },
  ...workedSet,
};

function Layout({ title, children }) {
  return (
    <html lang="en">
      <head>
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>{title}</title>
        <link rel="stylesheet" href="/app.css" />
        <LiveScript />
      </head>
      <body id="app-layout">{children}</body>
    </html>
  );
}

/** Opens the gallery of an app with the strict CSP and Hono's other secure headers. */
export async function openGallery(path: string, options: OpenOptions = {}) {
  const live = createLive({ components: { Counter }, secret: SECRET });
  onTestFinished(() => live.close());
  const build = (given) => {
    const app = new Hono();
    app.use(secureHeaders({ contentSecurityPolicy: { defaultSrc: ["'self'"] } }));
    serveTheme(app);
    app.use(live.middleware({ app }));
    return app.route("/previews", previews(live, given, { layout: Layout })).fetch;
  };
  const server = { fetch: build(scenarios) };
  const restart = (given) => Object.assign(server, { fetch: build(given) });
  const base = `${(await listen(server)).url}/previews`;
  const page = await open(base + path, { plain: true, ...options });
  const announce = (text: string) => {
    news = text;
    return live.broadcast("news");
  };
  return { page, base, frame: page.frameLocator("iframe"), announce, restart };
}

import { type Context, Hono } from "hono";
import { getCookie } from "hono/cookie";
import { createLive, LiveScript } from "hono-live";
import type { ComponentChildren } from "preact";
import { onTestFinished } from "vitest";
import type { LiveOptions } from "../../src/options.ts";

export const SECRET = "a-secret-for-tests-of-32-characters";

export interface AppOptions extends Partial<Omit<LiveOptions, "components">> {
  components?: object;
  /** The body of every GET that nothing else answers. */
  page?: (c: Context) => ComponentChildren | Promise<ComponentChildren>;
  head?: ComponentChildren;
  /** Adds middleware or routes ahead of the live middleware. */
  setup?: (app: Hono) => unknown;
}

/** An app under the strict CSP, whose viewer is `{ id }` from the `viewer` cookie. What reaches `onError` is in `errors`. */
export function createApp({ page, head, setup, components = {}, ...options }: AppOptions) {
  const errors: unknown[] = [];
  const live = createLive({
    secret: SECRET,
    viewer: (c) => {
      const id = getCookie(c, "viewer");
      return id ? { id } : undefined;
    },
    onError: (error) => errors.push(error),
    ...options,
    components,
  });
  onTestFinished(() => live.close());
  const app = new Hono();
  app.use((c, next) => {
    c.header("content-security-policy", "default-src 'self'");
    return next();
  });
  app.get("/favicon.ico", (c) => c.body(null, 204));
  setup?.(app);
  app.use(live.middleware({ app }));
  app.get("*", async (c) =>
    live.render(
      c,
      <html lang="en">
        <head>
          <title>Test</title>
          <LiveScript />
          {head}
        </head>
        <body>
          <main>{await page?.(c)}</main>
        </body>
      </html>,
    ),
  );
  return { app, live, errors };
}

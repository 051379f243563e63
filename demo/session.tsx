import { randomUUID } from "node:crypto";
import { eq } from "drizzle-orm";
import { Hono } from "hono";
import { deleteCookie, getCookie, setCookie } from "hono/cookie";
import { csrf } from "hono/csrf";
import { createMiddleware } from "hono/factory";
import type { JSX } from "preact";
import { Heading } from "./components/heading.tsx";
import { UserAvatar } from "./components/user-avatar.tsx";
import { db } from "./db/index.ts";
import { findUser } from "./db/queries.ts";
import { sessions, type User, users } from "./db/schema.ts";
import { Page } from "./layout.tsx";
import { live } from "./live.ts";
import { Card, Icon } from "./ui/index.ts";

export type Visitor = { Variables: { user: User | undefined } };

const COOKIE = "demo_session";

/** Finds who is signed in, for `createLive({ viewer })` and the routes. */
export const session = createMiddleware<Visitor>((c, next) => {
  const id = getCookie(c, COOKIE) ?? "";
  const found = db.select().from(sessions).where(eq(sessions.id, id)).get();
  c.set("user", found && findUser(found.userId));
  return next();
});

export const signedIn = createMiddleware<{ Variables: { user: User } }>(async (c, next) =>
  c.var.user ? next() : c.redirect("/sign-in"),
);

export const signIn = new Hono<Visitor>()
  .get("/sign-in", (c) => live.render(c, <SignIn />))
  // Sample users have no password. A real app checks one here.
  .post("/sign-in/:id{[0-9]+}", csrf(), (c) => {
    const user = findUser(Number(c.req.param("id")));
    if (!user) return c.notFound();
    const id = randomUUID();
    db.insert(sessions).values({ id, userId: user.id }).run();
    setCookie(c, COOKIE, id, { httpOnly: true, sameSite: "Lax", secure: c.req.url.startsWith("https:") });
    return c.redirect("/projects", 303);
  })
  .post("/sign-out", csrf(), async (c) => {
    await db.delete(sessions).where(eq(sessions.id, deleteCookie(c, COOKIE) ?? ""));
    // Their other tabs reconnect, find the session gone, and go to the sign-in page.
    if (c.var.user) await live.disconnect(c.var.user.id);
    return c.redirect("/sign-in", 303);
  });

async function SignIn(): Promise<JSX.Element> {
  const everyone = await db.select().from(users);
  return (
    <Page title="Sign in" width="narrow">
      <Heading title="Sign in" description="Pick a sample user. Each is in different projects." />
      <Card padding="none">
        <form method="post" class="divide-y">
          {everyone.map((user) => (
            <button
              type="submit"
              formaction={`/sign-in/${user.id}`}
              class="flex w-full cursor-pointer items-center gap-4 px-5 py-4 text-start first:rounded-t-xl last:rounded-b-xl hover:bg-ink/4"
            >
              <UserAvatar user={user} size="lg" aria-hidden />
              <span class="min-w-0 flex-1 wrap-break-word">
                <span class="block font-semibold">{user.name}</span>{" "}
                <span class="text-muted">{user.bio}</span>
              </span>
              <Icon name="right" class="text-muted" />
            </button>
          ))}
        </form>
      </Card>
    </Page>
  );
}

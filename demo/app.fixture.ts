// What the demo's tests share. Vitest sets DATABASE_FILE to ":memory:", so each file has its own database.
import { configure } from "@testing-library/dom";
import { eq } from "drizzle-orm";
import { type VisitOptions, visit } from "hono-live/testing";
import { beforeEach, onTestFinished } from "vitest";
import { app } from "./app.tsx";
import { db } from "./db/index.ts";
import { projects, sessions, tasks, users } from "./db/schema.ts";
import { seed } from "./db/seed.ts";

// A `findBy…` query gives up after a second, which a busy machine can take.
configure({ asyncUtilTimeout: 10_000 });

beforeEach(() => {
  db.delete(projects).run();
  db.delete(users).run();
  db.run("delete from sqlite_sequence");
  seed();
});

/** The value of a session cookie for a sample user. */
export function sessionOf(userId: number) {
  return db.insert(sessions).values({ id: crypto.randomUUID(), userId }).returning().get().id;
}

export const signedInAs = (userId: number) => ({ headers: { cookie: `demo_session=${sessionOf(userId)}` } });

/** Opens a live page until the test ends. With no user, it is a guest's. */
export async function visitAs(userId: number | undefined, path: string, options?: VisitOptions) {
  const page = await visit(app, path, { ...(userId && signedInAs(userId)), ...options });
  onTestFinished(() => page.close());
  return page;
}

export const taskNamed = (title: string) => db.select().from(tasks).where(eq(tasks.title, title)).get();

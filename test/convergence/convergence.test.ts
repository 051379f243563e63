import fc from "fast-check";
import type { Page } from "hono-live/testing";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { Feed } from "../../src/changes/feed.ts";
import { onSqlite, withLag } from "./database.fixture.ts";
import { schedules } from "./schedule.fixture.ts";
import { play, type Setting } from "./world.fixture.ts";

// scripts/soak.js sets these.
const seed = Number(process.env.SEED ?? 1);
const numRuns = Number(process.env.SCHEDULES ?? 40);
const timeout = 60_000 + 2000 * numRuns;

const pass = (milliseconds: number) => vi.advanceTimersByTimeAsync(milliseconds);
const ONE_SERVER: Setting = { servers: 1, database: onSqlite, pass };
const TWO_SERVERS: Setting = { servers: 2, database: withLag, pass };

const converges = (setting: Setting) =>
  fc.asyncProperty(schedules, (schedule) => play(setting, schedule).finally(() => vi.clearAllTimers()));

beforeEach(() => void vi.useFakeTimers());
afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
});

describe("pages converge, drafts stay and no action runs twice", { timeout }, () => {
  test("on one server", () => fc.assert(converges(ONE_SERVER), { seed, numRuns }));
  test("on two servers that hear of commits late", () =>
    fc.assert(converges(TWO_SERVERS), { seed, numRuns }));
});

describe("the property catches a planted bug", { timeout }, () => {
  async function firstFailure(opened?: (page: Page) => void) {
    const setting = { ...ONE_SERVER, opened };
    const { errorInstance } = await fc.check(converges(setting), {
      seed: 1,
      numRuns: 60,
      endOnFailure: true,
    });
    return (errorInstance as Error | null)?.message;
  }

  test("no catch-up after a reconnect", async () => {
    vi.spyOn(Feed.prototype, "since").mockReturnValue([]);
    expect(await firstFailure()).toContain("equals a fresh render");
  });

  test("a patch that resets fields", async () => {
    const opened = ({ document }: Page) =>
      document.addEventListener("live:patched", () => {
        for (const form of document.querySelectorAll("form")) form.reset();
      });
    expect(await firstFailure(opened)).toContain("draft");
  });

  test("an action that is sent twice", async () => {
    const opened = ({ window }: Page) => {
      const { fetch } = window;
      window.fetch = (url, init) =>
        String(url).endsWith("/action") ? fetch(url, init).then(() => fetch(url, init)) : fetch(url, init);
    };
    expect(await firstFailure(opened)).toContain("no action ran twice");
  });
});

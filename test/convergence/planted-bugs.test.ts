// The property is worth only what it catches. Each bug is planted from outside the product.
import fc from "fast-check";
import type { Page } from "hono-live/testing";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { Feed } from "../../src/changes/feed.ts";
import { Repeats } from "../../src/http/repeats.ts";
import { converges, ONE_SERVER } from "./property.fixture.ts";

beforeEach(() => void vi.useFakeTimers());
afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
});

async function firstFailure(opened?: (page: Page) => void) {
  const property = converges({ ...ONE_SERVER, opened });
  const { errorInstance } = await fc.check(property, { seed: 1, numRuns: 60, endOnFailure: true });
  return (errorInstance as Error | null)?.message;
}

describe("the convergence property catches", { timeout: 300_000 }, () => {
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

  test("an action that is sent twice, to a server that takes both", async () => {
    vi.spyOn(Repeats.prototype, "claim").mockReturnValue();
    const opened = ({ window }: Page) => {
      const { fetch } = window;
      window.fetch = (url, init) =>
        String(url).endsWith("/action") ? fetch(url, init).then(() => fetch(url, init)) : fetch(url, init);
    };
    expect(await firstFailure(opened)).toContain("no action ran twice");
  });
});

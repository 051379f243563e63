import fc from "fast-check";
import { afterEach, beforeEach, describe, test, vi } from "vitest";
import { converges, ONE_SERVER, scheduleCount, seed, TWO_SERVERS } from "./property.fixture.ts";

const count = scheduleCount(20);

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

describe("pages converge, drafts stay and no action runs twice", { timeout: 120_000 + 5000 * count }, () => {
  test("on one server", () => fc.assert(converges(ONE_SERVER), { seed, numRuns: Math.ceil(count / 2) }));

  test("on two servers that hear of commits late", () =>
    fc.assert(converges(TWO_SERVERS), { seed: ~seed, numRuns: Math.floor(count / 2) }));
});

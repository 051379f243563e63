import { expect, onTestFinished, test, vi } from "vitest";
import { Gate } from "./gate.ts";

function crowd(count: number) {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const gate = new Gate(2);
  const started: { resolve(value?: unknown): void; reject(error: Error): void }[] = [];
  const work = () => new Promise((resolve, reject) => started.push({ resolve, reject }));
  const results = Promise.allSettled(Array.from({ length: count }, () => gate.run(work)));
  const after = (ms: number) => vi.advanceTimersByTimeAsync(ms).then(() => started.length);
  return { started, results, after };
}

test("work that ends or fails gives its place to the next in line", async () => {
  const { started, results, after } = crowd(4);
  expect(await after(0)).toBe(2);
  started[1].reject(new Error("No"));
  expect(await after(0)).toBe(3);
  started[0].resolve("first");
  expect(await after(0)).toBe(4);
  started[2].resolve("third");
  started[3].resolve("fourth");
  expect((await results).map((result) => result.value)).toEqual(["first", undefined, "third", "fourth"]);
  expect(vi.getTimerCount()).toBe(0);
});

test("work that hangs loses its place after a second, and frees no other when it ends", async () => {
  const { started, after } = crowd(5);
  expect(await after(900)).toBe(2);
  expect(await after(400)).toBe(4);
  started[0].resolve();
  expect(await after(0)).toBe(4);
  expect(await after(1300)).toBe(5);
});

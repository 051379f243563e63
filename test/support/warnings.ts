import { onTestFinished, vi } from "vitest";

/** Collects what is passed to `console.warn` until the test ends. */
export function warnings() {
  const said: string[] = [];
  const spy = vi.spyOn(console, "warn").mockImplementation((message) => said.push(message));
  onTestFinished(() => spy.mockRestore());
  return said;
}

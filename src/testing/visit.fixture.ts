import { visit } from "hono-live/testing";
import { onTestFinished } from "vitest";

export async function open(...args: Parameters<typeof visit>) {
  const page = await visit(...args);
  onTestFinished(() => page.close());
  return page;
}

/** Testing Library gives up after a second, which a busy machine can take. */
export const PATIENT = { timeout: 10_000 };

import { expect } from "vitest";
import { idle } from "../harness.ts";

export async function startDraft(page, draft) {
  await page.click(".edit");
  await page.fill("[name=title]", draft);
  await idle(page);
}

export const draft = (page) => expect.poll(() => page.inputValue("[name=title]"));

export async function reloads(page, cause) {
  const loaded = page.waitForEvent("load");
  await cause();
  await loaded;
  await idle(page);
}

export const storage = (page) => page.evaluate(() => JSON.stringify(sessionStorage));

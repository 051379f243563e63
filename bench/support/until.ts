import { setTimeout as pause } from "node:timers/promises";

export async function until(what: string, holds: () => boolean | Promise<boolean>): Promise<void> {
  for (const deadline = Date.now() + 120_000; !(await holds()); await pause(20)) {
    if (Date.now() > deadline) throw new Error(`Gave up waiting until ${what}.`);
  }
}

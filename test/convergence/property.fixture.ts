import fc from "fast-check";
import { vi } from "vitest";
import { onSqlite, withLag } from "./database.fixture.ts";
import { schedules } from "./schedule.fixture.ts";
import { play, type Setting } from "./world.fixture.ts";

/** scripts/soak.js sets both. */
export const seed = Number(process.env.SEED ?? 1);
export const scheduleCount = (usual: number) => Number(process.env.SCHEDULES ?? usual);

// These need fake timers, which make a schedule quick, and the same each time.
const pass = (milliseconds: number) => vi.advanceTimersByTimeAsync(milliseconds);
export const ONE_SERVER: Setting = { servers: 1, database: onSqlite, pass };
export const TWO_SERVERS: Setting = { servers: 2, database: withLag, pass };

export const converges = (setting: Setting) =>
  fc.asyncProperty(schedules, (schedule) => play(setting, schedule).finally(() => vi.clearAllTimers()));

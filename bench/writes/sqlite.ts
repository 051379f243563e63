import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { eq } from "drizzle-orm";
import { drizzle } from "drizzle-orm/better-sqlite3";
import { integer, sqliteTable, text } from "drizzle-orm/sqlite-core";
import { sqlite } from "../../src/drizzle/sqlite/index.ts";
import { median } from "../support/measure.ts";

const tasks = sqliteTable("tasks", {
  id: integer().primaryKey(),
  projectId: integer().notNull(),
  title: text(),
});
const ROUNDS = 21;
/** Each is an insert, an update and a delete. */
const CYCLES = 200;

function open(file: string, watched: boolean) {
  const db = drizzle(file);
  db.$client.exec(`pragma journal_mode = wal; pragma synchronous = normal;
    create table tasks (id integer primary key, projectId integer not null, title text);
    create index tasks_project on tasks (projectId)`);
  const source = watched ? sqlite(db, { tasks }) : undefined;
  let heard = 0;
  source?.listen({
    changes(changes) {
      heard += changes.length;
    },
    reset() {},
    error: console.error,
  });

  return {
    /** Each write has a turn of the event loop to itself, as in a request, so each pays for a drain. */
    async time(): Promise<number> {
      heard = 0;
      const start = performance.now();
      for (let id = 1; id <= CYCLES; id++) {
        db.insert(tasks)
          .values({ id, projectId: id % 7, title: "Sample" })
          .run();
        await nextTurn();
        db.update(tasks).set({ title: "Renamed" }).where(eq(tasks.id, id)).run();
        await nextTurn();
        db.delete(tasks).where(eq(tasks.id, id)).run();
        await nextTurn();
      }
      if (watched && heard !== CYCLES * 3) throw new Error(`Heard ${heard} of ${CYCLES * 3} writes.`);
      return performance.now() - start;
    },
    async close(): Promise<void> {
      await source?.close();
      db.$client.close();
    },
  };
}

/** The time of a Drizzle write that no page shows, with the source, over its time without. */
export async function sqliteWriteRatio(): Promise<number> {
  const folder = mkdtempSync(join(tmpdir(), "hono-live-bench-"));
  const plain = open(join(folder, "plain.db"), false);
  const watched = open(join(folder, "watched.db"), true);
  try {
    const ratios: number[] = [];
    for (let round = 0; round < ROUNDS; round++) ratios.push((await watched.time()) / (await plain.time()));
    return median(ratios);
  } finally {
    await plain.close();
    await watched.close();
    rmSync(folder, { recursive: true });
  }
}

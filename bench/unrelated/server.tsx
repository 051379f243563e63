import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { eq } from "drizzle-orm";
import { Hono } from "hono";
import { viewer } from "hono-live";
import { liveApp } from "../support/live-app.tsx";
import { cpuMicroseconds } from "../support/measure.ts";
import { offer } from "../support/process.ts";
import { nodeServer, openDatabase, rowMarkup, type Task, tasks } from "../support/sample.tsx";

/** Each viewer watches the task with their own id, and this one is past the last viewer's. */
const UNSEEN = 10_001;

const folder = mkdtempSync(join(tmpdir(), "hono-live-bench-"));
process.on("exit", () => rmSync(folder, { recursive: true }));
const db = openDatabase(UNSEEN, 0, join(folder, "sample.db"));

const Row = ({ task }: { task: Task }) => rowMarkup(task);
Row.subscribesTo = { task: tasks };

const ownRow = () =>
  db
    .select()
    .from(tasks)
    .where(eq(tasks.id, Number(viewer()?.id)))
    .get() as Task;
const Own = () => <Row task={ownRow()} />;
const app = process.argv[2] === "plain" ? new Hono() : liveApp(db, { Row }, () => <Own />).app;

await offer(nodeServer(app), {
  /** CPU time for each. A write has a turn of the event loop to itself, as in a request. */
  async writeUnseen(count: number): Promise<number> {
    const start = cpuMicroseconds();
    for (let write = 0; write < count; write++) {
      db.update(tasks)
        .set({ title: `Sample ${write}` })
        .where(eq(tasks.id, UNSEEN))
        .run();
      await nextTurn();
    }
    return (cpuMicroseconds() - start) / count;
  },
  renameAll(title: string): void {
    db.update(tasks).set({ title }).run();
  },
});

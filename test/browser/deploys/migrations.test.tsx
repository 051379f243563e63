import { execFile } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, onTestFinished, test } from "vitest";
import { idle, open, text } from "../harness.ts";
import { serveBoard } from "../stream/board.fixture.tsx";

const inAnotherProcess = (file, sql) =>
  promisify(execFile)(process.execPath, [
    "-e",
    "require('better-sqlite3')(process.argv[1]).exec(process.argv[2])",
    file,
    sql,
  ]);

const MIGRATIONS = [
  "alter table tasks add column owner_id integer; create index tasks_owner on tasks (owner_id)",
  "drop index tasks_owner; alter table tasks drop column owner_id",
  // How drizzle-kit changes a column.
  `begin;
   create table __new_tasks (id integer primary key, project_id integer, title text, done integer, rank integer);
   insert into __new_tasks select * from tasks;
   drop table tasks;
   alter table __new_tasks rename to tasks;
   commit`,
];

test.each(["this", "another"])(
  "writes and patches carry on after migrations by %s process",
  async (which) => {
    const folder = mkdtempSync(join(tmpdir(), "hono-live-migration-"));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const file = join(folder, "app.db");
    const board = await serveBoard({}, file);
    const migrate = (sql) => (which === "this" ? board.client.exec(sql) : inAnotherProcess(file, sql));
    const page = await open(board.url, { before: (page) => page.clock.install() });

    for (const [step, sql] of MIGRATIONS.entries()) {
      await migrate(`${sql}; update tasks set title = 'Migrated ${step}'`);
      await text(page, "h2").toBe(`Migrated ${step}`);
      await page.click(".vote");
      await text(page, ".vote").toBe(String(step + 1));
      board.rename(`Written ${step}`);
      await text(page, "h2").toBe(`Written ${step}`);
    }
    expect(board.errors).toEqual([]);

    // Renders fail half way through this one. With the page's timers stopped, no retry can hide a slow recovery.
    await page.clock.pauseAt(await page.evaluate(() => Date.now() + 5000));
    await migrate("alter table tasks rename column title to name");
    await expect.poll(() => board.errors.length).toBeGreaterThan(0);
    await idle(page);
    await text(page, "h2").toBe("Written 2");
    await migrate("alter table tasks add column title text; update tasks set title = upper(name)");
    await text(page, "h2").toBe("WRITTEN 2");
  },
  60_000,
);

import { execFile } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import { drizzle } from "drizzle-orm/node-postgres";
import { bigserial, pgTable } from "drizzle-orm/pg-core";
import { postgres } from "../../src/drizzle/postgres/index.ts";
import { findPostgres, runSql, startPostgres } from "../../test/services/index.ts";
import { median } from "../support/measure.ts";
import { installOutbox, whilePolling } from "./outbox.ts";

const ROUNDS = 5;
const WRITES = 3200;
const TABLES = ["plain", "watched", "outboxed"] as const;

export interface Throughput {
  readonly writers: number;
  /** Commits a second. */
  readonly plain: number;
  readonly watched: number;
  /** To the watched table, with `synchronous_commit = off`. */
  readonly unflushed: number;
  /** Against `plain`. */
  readonly ratio: number;
  readonly outboxRatio: number;
}

/** pgbench does the writing, so that the database is the limit, not a client in Node. */
async function commitsPerSecond(url: string, table: string, writers: number, flush = true): Promise<number> {
  const options = [
    "-n",
    "-M",
    "prepared",
    "-c",
    String(writers),
    "-t",
    String(WRITES / writers),
    "-f",
    "-",
    url,
  ];
  const running = promisify(execFile)(join(findPostgres(), "pgbench"), options, {
    env: { ...process.env, PGOPTIONS: `-c synchronous_commit=${flush}` },
  });
  running.child.stdin?.end(`insert into ${table} (project_id, title) values (7, 'Sample');`);
  return Number(/^tps = ([\d.]+)/m.exec((await running).stdout)?.[1]);
}

/** Durable one-row inserts into a watched table, against a table that is left out of the schema. */
export async function postgresWriteThroughput(): Promise<Throughput[]> {
  const server = await startPostgres({ durable: true });
  const db = drizzle(server.url);
  try {
    for (const table of TABLES) {
      await runSql(
        server.url,
        `create table ${table} (id bigserial primary key, project_id integer, title text); create index on ${table} (project_id)`,
      );
    }
    const source = await postgres(db, {
      watched: pgTable("watched", { id: bigserial({ mode: "number" }).primaryKey() }),
    });
    try {
      await installOutbox(server.url, "outboxed", "watched");
      let heard = 0;
      source.listen({
        changes(changes) {
          heard += changes.length;
        },
        reset() {},
        error: console.error,
      });

      const results: Throughput[] = [];
      for (const writers of [1, 16]) {
        const rounds: Record<"plain" | "watched" | "unflushed" | "outbox", number>[] = [];
        for (let round = 0; round < ROUNDS; round++) {
          rounds.push({
            plain: await commitsPerSecond(server.url, "plain", writers),
            watched: await commitsPerSecond(server.url, "watched", writers),
            unflushed: await commitsPerSecond(server.url, "watched", writers, false),
            outbox: await whilePolling(server.url, WRITES, () =>
              commitsPerSecond(server.url, "outboxed", writers),
            ),
          });
        }
        results.push({
          writers,
          plain: Math.round(median(rounds.map(({ plain }) => plain))),
          watched: Math.round(median(rounds.map(({ watched }) => watched))),
          unflushed: Math.round(median(rounds.map(({ unflushed }) => unflushed))),
          ratio: median(rounds.map(({ plain, watched }) => watched / plain)),
          outboxRatio: median(rounds.map(({ plain, outbox }) => outbox / plain)),
        });
      }
      // Its reply comes after every earlier notification.
      await source.bus.publish("done");
      source.settle();
      // Each round writes to the watched table flushed, then unflushed.
      const written = results.length * ROUNDS * 2 * WRITES;
      if (heard !== written) throw new Error(`Heard ${heard} of ${written} writes.`);
      return results;
    } finally {
      await source.close();
    }
  } finally {
    await db.$client.end();
    await server.stop();
  }
}

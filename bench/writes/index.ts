import type { Figures } from "../support/measure.ts";
import { postgresWriteThroughput } from "./postgres.ts";
import { sqliteWriteRatio } from "./sqlite.ts";

/** What watching a table costs those who write to it. */
export default async function writes(): Promise<Figures> {
  const figures: Figures = { sqliteWriteTimeVsUnwatched: await sqliteWriteRatio() };
  for (const { writers, plain, watched, unflushed, ratio, outboxRatio } of await postgresWriteThroughput()) {
    figures[`postgres${writers}WritersUnwatchedPerSecond`] = plain;
    figures[`postgres${writers}WritersWatchedPerSecond`] = watched;
    figures[`postgres${writers}WritersRateVsUnwatched`] = ratio;
    figures[`postgres${writers}WritersWatchedUnflushedPerSecond`] = unflushed;
    figures[`postgres${writers}WritersOutboxRateVsUnwatched`] = outboxRatio;
  }
  return figures;
}

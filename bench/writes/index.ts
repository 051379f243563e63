import type { Figures } from "../support/measure.ts";
import { postgresWriteThroughput } from "./postgres.ts";
import { sqliteWriteRatio } from "./sqlite.ts";

/** What watching a table costs those who write to it. */
export default async function writes(): Promise<Figures> {
  const figures: Figures = { sqliteWriteTimeVsUnwatched: await sqliteWriteRatio() };
  for (const { writers, plain, watched, ratio } of await postgresWriteThroughput()) {
    figures[`postgres${writers}WritersUnwatchedPerSecond`] = plain;
    figures[`postgres${writers}WritersWatchedPerSecond`] = watched;
    figures[`postgres${writers}WritersRateVsUnwatched`] = ratio;
  }
  return figures;
}

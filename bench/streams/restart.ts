import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type Figures, percentile, rounded } from "../support/measure.ts";
import { until } from "../support/until.ts";
import { openDatabase, ROWS, tasks } from "./database.ts";
import { inBatches, startServer } from "./process.ts";
import { Viewer } from "./viewer.ts";

const VIEWERS = 1000;
const TITLE = "Changed while the server was down";

function mostWithin(ms: number, times: readonly number[]): number {
  return Math.max(...times.map((from) => times.filter((time) => time >= from && time < from + ms).length));
}

const isCurrent = ({ shown }: Viewer): boolean =>
  [...shown.values()].filter((html) => html.startsWith("<li") && html.includes(TITLE)).length === ROWS;

/** Kills the server under 1,000 viewers, changes every row, and starts another on the same port. */
export async function restartUnderViewers(): Promise<Figures> {
  const folder = mkdtempSync(join(tmpdir(), "hono-live-bench-"));
  const file = join(folder, "app.db");
  const viewers: Viewer[] = [];
  let server = await startServer(file);
  try {
    await inBatches(VIEWERS, async (index) => {
      const viewer = await Viewer.load(server.url, String(index));
      viewers.push(viewer);
      if (!(await viewer.connect())) throw new Error("A stream was refused. Is `ulimit -n` above 2,100?");
      void viewer.stay();
    });

    const killedAt = performance.now();
    await server.kill();
    const db = openDatabase(file);
    db.update(tasks).set({ title: TITLE }).run();
    db.$client.close();
    server = await startServer(file, server.port);
    const upAt = performance.now();
    await until("every viewer is current", () => viewers.every(isCurrent));
    const { streams } = await server.ask("stats");
    if (streams !== VIEWERS) throw new Error(`${streams} of ${VIEWERS} streams came back.`);

    const returns = viewers.map(({ connectedAt }) => connectedAt - upAt);
    const current = viewers.map(({ fetchedAt }) => fetchedAt - upAt);
    return {
      restartViewersCurrent: viewers.filter(isCurrent).length,
      restartDownMs: rounded(upAt - killedAt),
      restartReconnectSpreadMs: rounded(Math.max(...returns) - Math.min(...returns)),
      restartMostReconnectsIn100Ms: mostWithin(100, returns),
      restartAttemptsEach: rounded(viewers.reduce((sum, { attempts }) => sum + attempts - 1, 0) / VIEWERS),
      restartHalfCurrentMs: percentile(current, 0.5),
      restartAllCurrentMs: percentile(current, 1),
    };
  } finally {
    for (const viewer of viewers) viewer.leave();
    await server.kill();
    rmSync(folder, { recursive: true });
  }
}

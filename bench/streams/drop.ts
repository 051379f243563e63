import { type Figures, rounded } from "../support/measure.ts";
import { until } from "../support/until.ts";
import { ROWS } from "./database.ts";
import { inBatches, startServer } from "./process.ts";
import { Viewer } from "./viewer.ts";

const STREAMS = 5000;

/** About twice what the heap varies by between rounds, and a hundredth of what open streams take. */
const MOST_BYTES_LEFT = 100 * STREAMS;

/** The server's heap before 5,000 viewers' streams, with them open, and after their sockets are cut. */
export async function dropStreams(): Promise<Figures> {
  const server = await startServer(":memory:");
  const heap = async (): Promise<number> => (await server.ask("heap")).heapBytes;

  async function round(name: string): Promise<{ open: number; after: number }> {
    const viewers = await inBatches(STREAMS, async (index) => {
      const viewer = await Viewer.load(server.url, `${name}-${index}`);
      if (!(await viewer.connect())) throw new Error("A stream was refused. Is `ulimit -n` above 5,100?");
      return viewer;
    });
    const { streams, subscriptions, heapBytes } = await server.ask("heap");
    if (streams !== STREAMS || subscriptions !== STREAMS * (ROWS + 1))
      throw new Error(`The server has ${streams} streams and ${subscriptions} subscriptions.`);
    for (const viewer of viewers) viewer.leave();
    await until("live.stats() is at zero", async () => {
      const now = await server.ask("stats");
      return now.streams + now.subscriptions + now.connections === 0;
    });
    return { open: heapBytes, after: await heap() };
  }

  try {
    const cold = await heap();
    // The first round compiles the code, and fills Node's own pool of HTTP parsers.
    const before = (await round("first")).after;
    const { open, after } = await round("second");
    if (after - before > MOST_BYTES_LEFT) throw new Error(`The heap grew by ${after - before} bytes.`);
    return {
      streamsHeapColdMB: rounded(cold / 1e6),
      streamsHeapBeforeMB: rounded(before / 1e6),
      streamsHeapOpenMB: rounded(open / 1e6),
      streamsHeapAfterMB: rounded(after / 1e6),
      streamsBytesLeftEach: Math.round((after - before) / STREAMS),
    };
  } finally {
    await server.kill();
  }
}

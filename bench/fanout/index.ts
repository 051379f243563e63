import { type Figures, rounded } from "../support/measure.ts";
import { heat } from "./heat.ts";

/** One row changes while 2,000 viewers watch it. */
export default async function fanout(): Promise<Figures> {
  const costs = {
    ...(await heat(["shared", "socketIo", "betterSse", "streamSse", "nodeHttp"], 30)),
    ...(await heat(["perViewer", "handWritten", "perViewerResealed"], 15)),
  };
  const { shared, perViewer, perViewerResealed, socketIo, handWritten, streamSse } = costs;
  const figures: Figures = {};
  for (const [name, cost] of Object.entries(costs))
    figures[`${name}CpuMicroseconds`] = rounded(cost.cpuMicroseconds);
  for (const [name, cost] of Object.entries(costs)) figures[`${name}HeapBytes`] = rounded(cost.heapBytes);
  return {
    ...figures,
    sharedCpuVsSocketIo: rounded(shared.cpuMicroseconds / socketIo.cpuMicroseconds),
    perViewerCpuVsHandWritten: rounded(perViewer.cpuMicroseconds / handWritten.cpuMicroseconds),
    resealedCpuVsHandWritten: rounded(perViewerResealed.cpuMicroseconds / handWritten.cpuMicroseconds),
    heapVsStreamSse: rounded(Math.max(shared.heapBytes, perViewer.heapBytes) / streamSse.heapBytes),
  };
}

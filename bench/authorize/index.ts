import { heat } from "../fanout/heat.ts";
import { type Figures, rounded } from "../support/measure.ts";

/** The same as `fanout`, for a component whose `authorize` runs a Drizzle query for each viewer. */
export default async function authorize(): Promise<Figures> {
  const costs = await heat(["sharedAuthorized", "perViewerAuthorized"], 10);
  return Object.fromEntries(
    Object.entries(costs).flatMap(([name, cost]) => [
      [`${name}CpuMicroseconds`, rounded(cost.cpuMicroseconds)],
      [`${name}HeapBytes`, rounded(cost.heapBytes)],
    ]),
  );
}

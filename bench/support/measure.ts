/** By name, with the unit in it. `--json` merges those of all benchmarks, so no two may share a name. */
export type Figures = Record<string, number>;

/** Throws if the work that it timed gave a wrong result. */
export type Benchmark = () => Promise<Figures>;

/** To three significant digits, which is more than a second run will repeat. */
export const rounded = (value: number): number => Number(value.toPrecision(3));

export function percentile(values: readonly number[], share: number): number {
  const value = values.toSorted((a, b) => a - b)[
    Math.min(values.length - 1, Math.floor(values.length * share))
  ];
  if (value === undefined) throw new Error("Nothing was measured.");
  return rounded(value);
}

export const median = (values: readonly number[]): number => percentile(values, 0.5);

/** This process's user and system time so far. */
export function cpuMicroseconds(): number {
  const { user, system } = process.cpuUsage();
  return user + system;
}

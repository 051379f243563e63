import { pathToFileURL } from "node:url";

export function median(values: readonly number[]): number {
  return Number(values.toSorted((a, b) => a - b)[values.length >> 1]?.toFixed(2));
}

export function isMain(url: string): boolean {
  return url === pathToFileURL(process.argv[1] ?? "").href;
}

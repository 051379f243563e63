// `npm run bench -- [name…] [--json]`. A benchmark is a folder here whose index exports a `Benchmark` by default.
import { fork } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync } from "node:fs";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { Benchmark, Figures } from "./support/measure.ts";

const HERE = fileURLToPath(new URL(".", import.meta.url));

function findBenchmarks(): Map<string, string> {
  const found = new Map<string, string>();
  for (const name of readdirSync(HERE).sort()) {
    const file = [`${HERE}${name}/index.ts`, `${HERE}${name}/index.tsx`].find(existsSync);
    if (file) found.set(name, file);
  }
  return found;
}

/** Each has a process of its own, since async hooks and Preact's options would tax the next one's baseline. */
async function runApart(file: string): Promise<Figures | undefined> {
  const child = fork(fileURLToPath(import.meta.url), ["--child", file], {
    execArgv: [...process.execArgv, "--expose-gc"],
    // Whatever it prints goes to stderr, so that stdout holds figures alone.
    stdio: ["ignore", 2, 2, "ipc"],
  });
  let figures: Figures | undefined;
  child.on("message", (message) => {
    figures = message as Figures;
  });
  const [status] = await once(child, "close");
  return status === 0 ? figures : undefined;
}

async function runHere(file: string): Promise<void> {
  const benchmark: Benchmark = (await import(pathToFileURL(file).href)).default;
  process.send?.(await benchmark(), () => process.exit(0));
}

function print(name: string, figures: Figures): void {
  const width = Math.max(...Object.keys(figures).map((key) => key.length));
  console.log(`\n${name}`);
  for (const [key, value] of Object.entries(figures)) console.log(`  ${key.padEnd(width)}  ${value}`);
}

async function main(args: readonly string[]): Promise<void> {
  const benchmarks = findBenchmarks();
  const named = args.filter((arg) => arg !== "--json");
  const unknown = named.find((name) => !benchmarks.has(name));
  if (unknown !== undefined) {
    console.error(`There is no benchmark named ${unknown}.`);
    console.error(`Usage: npm run bench -- [${[...benchmarks.keys()].join("] [")}] [--json]`);
    process.exit(2);
  }
  const all: Figures = {};
  for (const name of named.length ? named : benchmarks.keys()) {
    const figures = await runApart(benchmarks.get(name) as string);
    if (figures) print(name, figures);
    else {
      console.error(`\nThe benchmark ${name} failed.`);
      process.exitCode = 1;
    }
    Object.assign(all, figures);
  }
  if (args.includes("--json")) console.log(JSON.stringify(all));
}

const args = process.argv.slice(2);
await (args[0] === "--child" ? runHere(args[1] as string) : main(args));

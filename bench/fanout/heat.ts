import { setTimeout as pause } from "node:timers/promises";
import { type ServerProcess, startServer } from "../support/process.ts";
import { Crowd } from "../support/viewers.ts";
import { CONTENDERS, type Name } from "./contenders.ts";

const VIEWERS = 2000;

/** The heap is first read with this many connected, so that compiled code is not counted as theirs. */
const FIRST_VIEWERS = 400;

const WARM_UP_ROUNDS = 6;

/** Longer than the interval in which this library would merge two updates into one. */
const ROUND_MS = 120;

export interface Cost {
  cpuMicroseconds: number;
  heapBytes: number;
}

interface Runner {
  readonly name: Name;
  readonly server: ServerProcess<{ update(title: string): void }>;
  readonly crowd: Crowd;
  heapBytes: number;
  cpuAtStart: number;
}

async function enter(name: Name): Promise<Runner> {
  const [module, connect] = CONTENDERS[name];
  const server: Runner["server"] = await startServer(module, name);
  const crowd = new Crowd(server.url, connect);
  await crowd.growTo(FIRST_VIEWERS);
  const before = await server.call.heapBytes();
  await crowd.growTo(VIEWERS);
  const heapBytes = ((await server.call.heapBytes()) - before) / (VIEWERS - FIRST_VIEWERS);
  return { name, server, crowd, heapBytes, cpuAtStart: 0 };
}

/**
 * What one viewer costs each server. They take turns, so that a busy moment on the machine falls on all.
 * All of a process's CPU time counts, its garbage collection and its timers too.
 */
export async function heat<N extends Name>(names: readonly N[], rounds: number): Promise<Record<N, Cost>> {
  const runners: Runner[] = [];
  for (const name of names) runners.push(await enter(name));
  for (let round = -WARM_UP_ROUNDS; round < rounds; round++) {
    const title = `Sample task, version ${round}.`;
    for (const runner of runners) {
      if (round === 0) runner.cpuAtStart = await runner.server.call.cpuMicroseconds();
      await runner.server.call.update(title);
      await runner.crowd.allShow(title);
    }
    // Whoever goes first after the pause finds the machine asleep, so that goes round too.
    runners.push(runners.shift() as Runner);
    await pause(ROUND_MS);
  }
  const costs: Record<string, Cost> = {};
  for (const { name, server, heapBytes, cpuAtStart } of runners) {
    const spent = (await server.call.cpuMicroseconds()) - cpuAtStart;
    costs[name] = { cpuMicroseconds: spent / rounds / VIEWERS, heapBytes };
  }
  for (const { server, crowd } of runners) {
    crowd.close();
    await server.stop();
  }
  return costs;
}

import type { Hono } from "hono";
import { cpuMicroseconds } from "../support/measure.ts";

export interface Task {
  id: number;
  title: string;
  owner: string;
  done: boolean;
}

export const makeTasks = (count: number): Task[] =>
  Array.from({ length: count }, (_, index) => ({
    id: index + 1,
    title: `Sample task <${index + 1}>`,
    owner: `Sample user ${index % 7}`,
    done: index % 3 === 0,
  }));

export const TASKS = makeTasks(1000);

export interface Round {
  microseconds: number;
  html: string;
}

/** Answers the parent process with the CPU time of each page, over a round of requests for a path. */
export function serveRounds(app: Hono, requests = 20): void {
  process.on("message", async (path: string) => {
    let html = "";
    const start = cpuMicroseconds();
    for (let count = 0; count < requests; count++) html = await (await app.request(path)).text();
    process.send?.({ microseconds: (cpuMicroseconds() - start) / requests, html } satisfies Round);
  });
}

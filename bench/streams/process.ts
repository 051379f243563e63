import { fork } from "node:child_process";
import { once } from "node:events";
import type { Report } from "./server.ts";

export interface ServerProcess {
  readonly url: string;
  readonly port: number;
  ask(question: "stats" | "heap"): Promise<Report>;
  kill(): Promise<void>;
}

export async function startServer(file: string, port = 0): Promise<ServerProcess> {
  const child = fork(new URL("server.ts", import.meta.url), [file, String(port)], {
    // V8 drops the bytecode of idle functions, which would hide a leak of that size.
    execArgv: [...process.execArgv, "--expose-gc", "--no-flush-bytecode"],
    env: { ...process.env, NODE_ENV: "production" },
  });
  const closed = once(child, "close");
  const ended = new AbortController();
  closed.then(() => ended.abort(new Error("The server ended.")));
  const answer = async (): Promise<Report> => (await once(child, "message", { signal: ended.signal }))[0];
  const ready = await answer();
  return {
    url: `http://127.0.0.1:${ready.port}`,
    port: ready.port,
    ask(question) {
      child.send(question);
      return answer();
    },
    async kill() {
      child.kill("SIGKILL");
      await closed;
    },
  };
}

/** Runs `work` for each number below `count`, few enough at a time for the listen queue. */
export async function inBatches<T>(count: number, work: (index: number) => Promise<T>): Promise<T[]> {
  const results: T[] = [];
  while (results.length < count) {
    const length = Math.min(100, count - results.length);
    results.push(...(await Promise.all(Array.from({ length }, (_, at) => work(results.length + at)))));
  }
  return results;
}

import { fork } from "node:child_process";
import { once } from "node:events";
import type { Server } from "node:http";
import type { AddressInfo } from "node:net";
import { fileURLToPath } from "node:url";
import { cpuMicroseconds } from "./measure.ts";

type Calls = Record<string, (...args: never[]) => unknown>;

const GAUGES = {
  cpuMicroseconds,
  /** Live objects and the buffers that they hold. */
  heapBytes(): number {
    const { gc } = globalThis;
    if (!gc) throw new Error("The heap is measured with --expose-gc. Run this with `npm run bench`.");
    // The second pass takes what the first one's finalizers let go of.
    gc();
    gc();
    const { heapUsed, external } = process.memoryUsage();
    return heapUsed + external;
  },
};

type Remote<C extends Calls> = {
  [Name in keyof C]: (...args: Parameters<C[Name]>) => Promise<Awaited<ReturnType<C[Name]>>>;
};

export interface ServerProcess<C extends Calls> {
  readonly url: string;
  /** Runs a function in the server's process. Calls go one at a time. */
  readonly call: Remote<C & typeof GAUGES>;
  stop(): Promise<void>;
}

/** In the server's process: listens on a free loopback port, and answers calls until its parent goes. */
export async function offer<C extends Calls>(server: Server, calls: C): Promise<C> {
  const all: Calls = { ...GAUGES, ...calls };
  // Viewers rest while other servers are measured, and must not pay for a new connection afterwards.
  server.keepAliveTimeout = 600_000;
  await once(server.listen({ port: 0, host: "127.0.0.1", backlog: 4096 }), "listening");
  process.on("disconnect", () => process.exit(0));
  process.on("message", async ([name, args]: [string, never[]]) =>
    process.send?.([await all[name]?.(...args)]),
  );
  process.send?.([(server.address() as AddressInfo).port, Object.keys(all)]);
  return calls;
}

/** Starts a module that calls `offer`. `BENCH_SERVER_FLAGS=--cpu-prof` gives Node flags to it alone. */
export async function startServer<C extends Calls>(
  module: URL,
  ...args: string[]
): Promise<ServerProcess<C>> {
  const execArgv = [...process.execArgv, ...(process.env.BENCH_SERVER_FLAGS?.split(" ") ?? [])];
  const child = fork(fileURLToPath(module), args, { execArgv });
  const exited = once(child, "exit");
  const answer = async (): Promise<unknown[]> => {
    const message = await Promise.race([once(child, "message"), exited.then(() => undefined)]);
    if (!message) throw new Error(`The server ${args.join(" ")} in ${module} has exited.`);
    return message[0];
  };
  const [port, names] = (await answer()) as [number, string[]];
  const remote =
    (name: string) =>
    async (...callArgs: unknown[]) => {
      child.send([name, callArgs]);
      return (await answer())[0];
    };
  const call: Calls = Object.fromEntries(names.map((name) => [name, remote(name)]));
  return {
    url: `http://127.0.0.1:${port}`,
    call: call as ServerProcess<C>["call"],
    async stop() {
      if (child.connected) child.disconnect();
      await exited;
    },
  };
}

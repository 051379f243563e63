import { findProgram, HOST, makeFolder, type Service, startService } from "./server.ts";

export const findRedis = (): string => findProgram("redis-server");

export function startRedis(): Promise<Service> {
  return startService({
    program: findRedis(),
    folder: makeFolder("redis"),
    args: (port) => ["--bind", HOST, "--port", String(port), "--save", "", "--appendonly", "no"],
    url: (port) => `redis://${HOST}:${port}`,
    ready: /Ready to accept connections/,
    signal: "SIGTERM",
  });
}

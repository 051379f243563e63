import { type ChildProcess, fork } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import type { Server } from "node:http";
import type { AddressInfo } from "node:net";
import { fileURLToPath } from "node:url";
import { runSql, startPostgres } from "../../test/services/index.ts";
import { startProxy } from "./proxy.ts";

export interface Cluster {
  /** The proxy's. */
  readonly url: string;
  readonly databaseUrl: string;
  readonly servers: ReadonlyMap<string, ChildProcess>;
  stop(): Promise<void>;
}

const beside = (name: string): string => fileURLToPath(new URL(name, import.meta.url));

/** Starts a throwaway PostgreSQL, servers A and B, and a round-robin proxy on `port`. */
export async function startCluster(port: number): Promise<Cluster> {
  const database = await startPostgres();
  const env = {
    ...process.env,
    DATABASE_URL: database.url,
    LIVE_SECRET: randomBytes(32).toString("hex"),
    TSX_TSCONFIG_PATH: beside("tsconfig.json"),
  };
  const servers = new Map<string, ChildProcess>();
  const ports = new Map<string, number>();
  let proxy: Server | undefined;

  function startServer(name: string): Promise<unknown> {
    const server = fork(beside("server.tsx"), {
      execArgv: ["--import=tsx"],
      env: { ...env, SERVER_NAME: name },
    });
    servers.set(name, server);
    return new Promise((resolve, reject) => {
      server.on("message", (own) => resolve(ports.set(name, own as number)));
      server.on("exit", () => {
        servers.delete(name);
        ports.delete(name);
        reject(new Error(`Server ${name} ended before it was ready.`));
      });
    });
  }

  async function stop(): Promise<void> {
    proxy?.close().closeAllConnections();
    await Promise.all([...servers.values()].map((server) => server.kill() && once(server, "exit")));
    await database.stop();
  }

  try {
    await runSql(database.url, readFileSync(beside("schema.sql"), "utf8"));
    await Promise.all(["A", "B"].map(startServer));
    proxy = await startProxy(port, () => [...ports.values()]);
  } catch (error) {
    await stop();
    throw error;
  }
  const url = `http://127.0.0.1:${(proxy.address() as AddressInfo).port}`;
  return { url, databaseUrl: database.url, servers, stop };
}

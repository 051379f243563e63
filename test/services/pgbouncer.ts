import { chmodSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { findProgram, HOST, makeFolder, type Service, startService } from "./server.ts";

export const findPgBouncer = (): string => findProgram("pgbouncer", ["/usr/sbin"]);

/** A transaction pooler in front of the database at `databaseUrl`. */
export function startPgBouncer(databaseUrl: string): Promise<Service> {
  const program = findPgBouncer();
  const folder = makeFolder("pgbouncer");
  const target = new URL(databaseUrl);
  const database = target.pathname.slice(1);
  return startService({
    folder,
    program,
    args(port) {
      const file = join(folder, "pgbouncer.ini");
      const lines = [
        "[databases]",
        `${database} = host=${target.hostname} port=${target.port} user=${target.username}`,
        "[pgbouncer]",
        `listen_addr = ${HOST}`,
        `listen_port = ${port}`,
        "unix_socket_dir =",
        "auth_type = any",
        "pool_mode = transaction",
      ];
      writeFileSync(file, `${lines.join("\n")}\n`);
      chmodSync(file, 0o644);
      return [file];
    },
    url: (port) => `postgres://${target.username}@${HOST}:${port}/${database}`,
    ready: /process up/,
    // From 1.23 on, SIGTERM waits for the clients to leave.
    signal: "SIGKILL",
  });
}

import { execFile } from "node:child_process";
import { existsSync, readdirSync, realpathSync } from "node:fs";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import pg from "pg";
import { account, findProgram, HOST, makeFolder, type Service, startService } from "./server.ts";

export interface PostgresService extends Service {
  /** Makes an empty database and returns its URL. Any role may connect, with no password. */
  createDatabase(): Promise<string>;
}

/** Debian keeps the server's programs off the PATH. */
const DEBIAN = "/usr/lib/postgresql";

export function findPostgres(): string {
  const versions = existsSync(DEBIAN) ? readdirSync(DEBIAN).sort((a, b) => Number(b) - Number(a)) : [];
  return dirname(
    realpathSync(
      findProgram(
        "initdb",
        versions.map((version) => join(DEBIAN, version, "bin")),
      ),
    ),
  );
}

/** Runs SQL on a connection of its own, as psql or a job would. */
export async function runSql(url: string, text: string): Promise<Record<string, unknown>[]> {
  const client = new pg.Client(url);
  await client.connect();
  try {
    return [await client.query(text)].flat().at(-1)?.rows ?? [];
  } finally {
    await client.end();
  }
}

/** Commits wait for the disk only when `durable`, which a benchmark wants and a test doesn't. */
export async function startPostgres({ durable = false } = {}): Promise<PostgresService> {
  const bin = findPostgres();
  const folder = makeFolder("postgres");
  const data = join(folder, "data");
  const options = ["-D", data, "-U", "postgres", "-A", "trust", "-E", "UTF8", "--locale=C", "--no-sync"];
  await promisify(execFile)(join(bin, "initdb"), options, { ...account(), cwd: folder });

  const settings = [
    `listen_addresses=${HOST}`,
    "unix_socket_directories=",
    `fsync=${durable}`,
    "shared_buffers=32MB",
  ];
  const urlOf = (port: number, database: string): string => `postgres://postgres@${HOST}:${port}/${database}`;
  const service = await startService({
    folder,
    program: join(bin, "postgres"),
    args: (port) => ["-D", data, "-p", String(port), ...settings.flatMap((setting) => ["-c", setting])],
    url: (port) => urlOf(port, "postgres"),
    ready: /ready to accept connections/,
    signal: "SIGINT",
  });

  let databases = 0;
  return {
    ...service,
    async createDatabase() {
      const name = `test_${++databases}`;
      await runSql(service.url, `create database ${name}`);
      return urlOf(service.port, name);
    },
  };
}

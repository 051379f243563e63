import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { accessSync, chownSync, constants, mkdtempSync, rmSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";

export const HOST = "127.0.0.1";

/** A throwaway server on a free loopback port. */
export interface Service {
  readonly url: string;
  readonly port: number;
  /** Ends the process and keeps its port number and data, for `start`. */
  halt(): Promise<void>;
  start(): Promise<void>;
  restart(): Promise<void>;
  /** Ends the process and deletes its data. Safe to call twice. */
  stop(): Promise<void>;
}

export function findProgram(name: string, alsoIn: readonly string[] = []): string {
  for (const folder of [...(process.env.PATH ?? "").split(delimiter), ...alsoIn]) {
    try {
      accessSync(join(folder, name), constants.X_OK);
      return join(folder, name);
    } catch {
      // Try the next folder.
    }
  }
  throw new Error(`${name} is not installed. Run: sudo apt-get install postgresql redis-server pgbouncer`);
}

/** PostgreSQL and PgBouncer refuse to run as root. */
export function account(): { uid?: number; gid?: number } {
  if (process.getuid?.() !== 0) return {};
  const id = (flag: string): number => Number(execFileSync("id", [flag, "nobody"], { encoding: "utf8" }));
  return { uid: id("-u"), gid: id("-g") };
}

export function makeFolder(name: string): string {
  const { uid, gid } = account();
  // Root's own temporary folder may be closed to other accounts.
  const folder = mkdtempSync(join(uid === undefined ? tmpdir() : "/tmp", `hono-live-${name}-`));
  if (uid !== undefined && gid !== undefined) chownSync(folder, uid, gid);
  return folder;
}

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, HOST);
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

interface Recipe {
  readonly folder: string;
  readonly program: string;
  args(port: number): string[];
  url(port: number): string;
  /** What it prints once it takes connections. */
  readonly ready: RegExp;
  /** The signal for a quick, clean end. */
  readonly signal: NodeJS.Signals;
}

export async function startService({ folder, program, args, url, ready, signal }: Recipe): Promise<Service> {
  let port = await freePort();
  let child: ChildProcess | undefined;
  const onExit = (): void => void child?.kill(signal);

  function start(): Promise<void> {
    if (child) return Promise.resolve();
    const started = spawn(program, args(port), {
      ...account(),
      cwd: folder,
      stdio: ["ignore", "pipe", "pipe"],
    });
    child = started;
    process.on("exit", onExit);
    return new Promise((resolve, reject) => {
      let output = "";
      const read = (data: Buffer): void => {
        output = (output + data).slice(-4000);
        if (ready.test(output)) resolve();
      };
      started.stdout.on("data", read);
      started.stderr.on("data", read);
      started.on("error", reject).on("close", () => {
        child = undefined;
        process.off("exit", onExit);
        reject(new Error(`${program} ended before it was ready:\n${output}`));
      });
    });
  }

  async function halt(): Promise<void> {
    if (!child) return;
    const closed = once(child, "close");
    child.kill(signal);
    await closed;
  }

  async function stop(): Promise<void> {
    await halt();
    rmSync(folder, { recursive: true, force: true });
  }

  for (let tries = 1; !child; tries++) {
    try {
      await start();
    } catch (error) {
      // Another process can take the port between our look and the server's start.
      if (tries < 3 && /already in use/i.test(String(error))) port = await freePort();
      else throw await stop().then(() => error);
    }
  }
  return { url: url(port), port, start, halt, stop, restart: () => halt().then(start) };
}

import { type ChildProcess, fork } from "node:child_process";
import { once } from "node:events";
import { createRequire } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

/** The app in one file, because a process then starts several times as fast as it does under tsx. */
export async function bundleApp(folder: string): Promise<string> {
  const outfile = join(folder, "app.mjs");
  const path = createRequire(import.meta.url).resolve("better-sqlite3");
  await build({
    entryPoints: [fileURLToPath(new URL("app.fixture.tsx", import.meta.url))],
    outfile,
    jsx: "automatic",
    jsxImportSource: "preact",
    bundle: true,
    platform: "node",
    format: "esm",
    external: ["pg-native"],
    banner: { js: 'const require = process.getBuiltinModule("module").createRequire(import.meta.url);' },
    plugins: [
      {
        name: "native",
        setup: ({ onResolve }) => onResolve({ filter: /^better-sqlite3$/ }, () => ({ path, external: true })),
      },
    ],
  });
  return outfile;
}

export interface Report {
  streams: number;
  subscriptions: number;
  errors: string[];
  /** The components that it has rendered since the last report. */
  renders: string[];
}

export class ServerProcess {
  /** Undefined while it takes no requests. */
  url: string | undefined;
  #child: ChildProcess | undefined;

  constructor(
    readonly file: string,
    readonly env: Record<string, string | undefined>,
  ) {}

  async start(env = {}): Promise<void> {
    const child = fork(this.file, { execArgv: [], env: { ...this.env, ...env } });
    this.#child = child;
    const port = await new Promise((resolve, reject) => {
      child.on("message", resolve).on("exit", (status) => {
        this.url = this.#child = undefined;
        reject(new Error(`The server ended with status ${status}.`));
      });
    });
    this.url = `http://127.0.0.1:${port}`;
  }

  async stop(signal: NodeJS.Signals): Promise<void> {
    this.url = undefined;
    if (this.#child?.kill(signal)) await once(this.#child, "exit");
  }

  async #call(route: string, body: unknown) {
    return (await fetch(`${this.url}/${route}`, { method: "POST", body: JSON.stringify(body) })).json();
  }

  broadcast = (...texts: string[]) => this.#call("broadcast", texts);
  disconnect = (viewer: string) => this.#call("disconnect", viewer);
  report = (): Promise<Report> => this.#call("report", null);
}

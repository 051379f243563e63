import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import Sqlite from "better-sqlite3";
import { visit } from "hono-live/testing";
import { afterAll, beforeAll, beforeEach, expect, onTestFinished } from "vitest";
import { runSql, type Service, startPostgres, startRedis } from "../services/index.ts";
import { bundleApp, ServerProcess } from "./processes.fixture.ts";

const TABLES = `
  create table tasks (id integer primary key, text text);
  create table notes (id integer primary key, text text);`;

export const TASKS = 10;

const ROWS = `
  delete from tasks; delete from notes;
  insert into tasks with recursive n(id) as (select 1 union all select id + 1 from n where id < ${TASKS}) select id, 'task ' || id from n;
  insert into notes select id, 'note ' || id from tasks;`;

/** The server that each kind of request goes to while it is up. */
const APART = { page: 0, stream: 1, fragments: 2, action: 3, subscribe: 3 };
export type Routes = typeof APART;

/** Four server processes for a file of tests. On PostgreSQL, two use each driver. */
export function useCluster(kind: "PostgreSQL" | "SQLite and Redis") {
  let folder: string;
  let sqlite: Sqlite.Database | undefined;
  const cluster = {
    servers: [] as ServerProcess[],
    /** PostgreSQL or Redis. */
    service: undefined as unknown as Service,
    /** Writes as a job would, on a connection of its own. */
    run: async (text: string) =>
      sqlite ? sqlite.exec(`begin; ${text}; commit`) : runSql(cluster.service.url, text),
    reports: () => Promise.all(cluster.servers.map((server) => server.report())),
    open: (viewer: string, routes: Partial<Routes> = {}) =>
      open(cluster.servers, viewer, { ...APART, ...routes }),
  };

  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), "hono-live-cluster-"));
    const onPostgres = kind === "PostgreSQL";
    cluster.service = await (onPostgres ? startPostgres() : startRedis());
    const { url } = cluster.service;
    const file = join(folder, "app.db");
    if (!onPostgres) sqlite = new Sqlite(file).exec("pragma journal_mode = wal");
    await cluster.run(TABLES);
    const app = await bundleApp(folder);
    const env = onPostgres ? { DATABASE: url } : { DATABASE: file, REDIS_URL: url };
    for (const DRIVER of ["node-postgres", "postgres.js", "postgres.js", "node-postgres"])
      cluster.servers.push(new ServerProcess(app, { ...env, DRIVER, VERSION: "1" }));
    await Promise.all(cluster.servers.map((server) => server.start()));
  }, 120_000);

  beforeEach(() => cluster.run(ROWS).then(() => {}));

  afterAll(async () => {
    await Promise.all(cluster.servers.map((server) => server.stop("SIGKILL")));
    await cluster.service?.stop();
    sqlite?.close();
    rmSync(folder, { recursive: true, force: true });
  });
  return cluster;
}

/** A page behind a balancer that goes by `routes`, and passes over servers that are down. */
async function open(servers: ServerProcess[], viewer: string, routes: Routes) {
  const session = { role: "member" };
  /** Each request's route and status. */
  const requests: string[] = [];
  async function balance(request: Request): Promise<Response> {
    const { pathname } = new URL(request.url);
    const route = (pathname.split("/").at(-1) || "page") as keyof Routes;
    const { url } = [...servers.slice(routes[route]), ...servers].find((server) => server.url) ?? {};
    const { method, signal } = request;
    const headers = { ...Object.fromEntries(request.headers), "x-viewer": viewer, "x-role": session.role };
    const body = method === "POST" ? await request.text() : undefined;
    const response = await fetch(url + pathname, { method, headers, body, signal });
    requests.push(`${route} ${response.status}`);
    return response;
  }
  const page = await visit({ fetch: balance }, "/");
  onTestFinished(() => page.close());
  const find = (selector: string) => page.document.querySelector(selector) as HTMLInputElement;
  return {
    page,
    session,
    requests,
    find,
    click: (selector: string) => page.click(find(selector)),
    text: (selector: string) => expect.poll(() => find(selector)?.textContent, { timeout: 30_000 }),
    streamsOpened: () => requests.filter((request) => request === "stream 200").length,
  };
}

export type Cluster = ReturnType<typeof useCluster>;
export type Tab = Awaited<ReturnType<typeof open>>;

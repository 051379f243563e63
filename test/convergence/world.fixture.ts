import { type Page, renderComponent, visit } from "hono-live/testing";
import { expect } from "vitest";
import type { LiveError } from "../../src/errors.ts";
import { withoutMarkers } from "../../src/testing/view.ts";
import { type Hooks, MEMBERS_ONLY } from "./components.fixture.tsx";
import type { Database } from "./database.fixture.ts";
import { Line } from "./line.fixture.ts";
import { Person } from "./person.fixture.ts";
import { type Schedule, type Step, VIEWERS } from "./schedule.fixture.ts";
import { type Server, startServer } from "./servers.fixture.tsx";
import { Timing } from "./timing.fixture.ts";

export interface Setting {
  servers: number;
  database(timing: Timing): Database | Promise<Database>;
  /** Lets this much time go by. */
  pass(milliseconds: number): Promise<unknown>;
  /** Runs the checks, once everything seems to be at rest. */
  verify?(check: () => Promise<void>): Promise<void>;
  /** For planting a bug in the browser. */
  opened?(page: Page): void;
}

const ROLLED_BACK = "rolled back";
const OUTAGE = /^(listener-down|not-published)$/;

/** Longer than any pause between two updates, and far shorter than a heartbeat, which must not be what mends a page. */
const QUIET_MS = 600;
const TICK_MS = 200;
const PATIENCE_MS = 120_000;

/** Servers, a database, and two people with a page each. */
class World {
  readonly trace: string[] = [];
  readonly #timing: Timing;
  readonly #people: Person[] = [];
  readonly #servers: (Server | undefined)[] = [];
  readonly #errors: unknown[] = [];
  readonly #ran: unknown[] = [];
  readonly #hooks: Hooks;
  readonly #startedAt = performance.now();
  #database!: Database;
  #writes: Promise<unknown> = Promise.resolve();
  #texts = 0;
  #requests = 0;
  #news = 0;
  #deafened = false;

  constructor(
    readonly setting: Setting,
    readonly schedule: Schedule,
  ) {
    this.#timing = new Timing(schedule.delays);
    this.#hooks = {
      pause: () => this.#timing.delay(),
      ran: (click) => this.#ran.push(click),
      news: () => this.#news,
    };
  }

  async run(): Promise<void> {
    const { setting, schedule } = this;
    const timing = this.#timing;
    this.#database = await setting.database(timing);
    for (let index = 0; index < setting.servers; index++) await this.#start(index);
    const route = () =>
      this.#servers[(schedule.routes[this.#requests++ % schedule.routes.length] ?? 0) % setting.servers];
    for (const viewer of VIEWERS) {
      const line = new Line(viewer, { timing, route, note: (text) => this.#note(text) });
      const page = await visit(line, "/", { headers: { cookie: `viewer=${viewer}` } });
      // Waits before a retry are random, and a schedule must run the same way twice.
      page.window.Math.random = () => 0.5;
      setting.opened?.(page);
      this.#people.push(new Person(viewer, page, line));
    }
    for (const steps of schedule.bursts) await this.#burst(steps);
  }

  async #burst(steps: Step[]): Promise<void> {
    const { pass, verify = (check) => check() } = this.setting;
    this.#timing.calm = false;
    for (const step of steps) {
      this.#note(`STEP ${JSON.stringify(step)} ${this.#take(step) ?? ""}`);
      if (step.kind === "wait") await pass(step.lasts);
    }
    for (const { page } of this.#people) if (page.document.hidden) this.#inBackground(page.show());
    await this.#rest();
    await verify(() => this.#check());
    this.#note("all is well");
  }

  async close(): Promise<void> {
    this.#timing.calm = true;
    await Promise.all(this.#people.map(({ page }) => page.close()));
    const closed = Promise.all(this.#servers.map((server) => server?.live.close()));
    for (let tick = 0; this.#timing.waiting && tick < 50; tick++) await this.setting.pass(TICK_MS);
    await closed;
    await this.#database?.close();
  }

  #take(step: Step): string | undefined {
    const person = this.#people["page" in step ? step.page : 0] as Person;
    const { page, line } = person;
    if (step.kind === "click" || step.kind === "type" || step.kind === "submit")
      return page.document.hidden ? undefined : person[step.kind](step.pick);
    if (step.kind === "write") this.#write(() => this.#run(step.statement, "text"));
    if (step.kind === "transaction") this.#write(() => this.#transact(step));
    if (step.kind === "broadcast") this.#broadcast(step.server % this.setting.servers);
    if (step.kind === "toggleHidden") this.#inBackground(page.document.hidden ? page.show() : page.hide());
    if (step.kind === "reload") page.window.location.reload();
    if (step.kind === "cut") line.cut(step.silently);
    if (step.kind === "lose") line.lose = step.what;
    if (step.kind === "deafen") this.#deafen(step.lasts);
    if (step.kind === "restart") this.#inBackground(this.#timing.track(this.#restart(step)));
    return undefined;
  }

  #inBackground(work: Promise<unknown>): void {
    work.catch((error) => this.#errors.push(error));
  }

  #write(work: () => unknown): void {
    this.#writes = this.#timing.track(this.#writes.then(work));
    this.#inBackground(this.#writes);
  }

  #run(statement: string, text: string): unknown {
    return this.#database.run(statement.replace("$text", `'${text} ${++this.#texts}'`));
  }

  async #transact({ statements, lasts, commits }: Step & { kind: "transaction" }): Promise<void> {
    await this.#database.run("begin");
    for (const statement of statements) await this.#run(statement, commits ? "text" : ROLLED_BACK);
    await this.#timing.sleep(lasts);
    await this.#database.run(commits ? "commit" : "rollback");
    this.#note("the transaction ends");
  }

  #broadcast(index: number): void {
    const live = this.#servers[index]?.live;
    if (!live) return;
    this.#inBackground(this.#timing.track(live.broadcast("news", { news: ++this.#news })));
  }

  #deafen(milliseconds: number): void {
    const outage = this.#database.deafen?.(milliseconds);
    this.#deafened ||= !!outage;
    if (outage) this.#inBackground(this.#timing.track(outage));
  }

  async #start(index: number): Promise<void> {
    this.#servers[index] = await startServer(this.#database, this.#hooks, this.#errors);
  }

  async #restart({ server: which, killed, lasts }: Step & { kind: "restart" }): Promise<void> {
    const index = which % this.setting.servers;
    const server = this.#servers[index];
    if (!server) return;
    this.#servers[index] = undefined;
    server.killed = killed;
    if (killed) for (const { line } of this.#people) line.cut(false, server);
    await server.live.close();
    await this.#timing.sleep(lasts);
    // A new process has a connection of its own, which no transaction is open on.
    await this.#writes;
    await this.#start(index);
  }

  async #rest(): Promise<void> {
    const atRest = () => !this.#timing.waiting && this.#people.every((person) => person.settled);
    for (let waited = 0, quiet = 0; quiet < QUIET_MS; waited += TICK_MS) {
      if (waited > PATIENCE_MS) throw new Error("The pages never came to rest.");
      const before = this.trace.length;
      await this.setting.pass(TICK_MS);
      quiet = atRest() && this.trace.length === before ? quiet + TICK_MS : 0;
      // What is under way has had its delays. A retry that always met a slow reply would never end.
      if (waited > 5000) this.#timing.calm = true;
    }
    this.#timing.calm = true;
    for (const { line } of this.#people) line.failedFetches = 0;
  }

  async #check(): Promise<void> {
    const errors = this.#errors.filter(
      (error) => !(this.#deafened && OUTAGE.test((error as LiveError).code)),
    );
    expect(errors, "errors").toEqual([]);
    expect(this.#ran, "no action ran twice").toEqual([...new Set(this.#ran)]);
    for (const person of this.#people) {
      const { viewer, page, line } = person;
      expect(line.received.includes(ROLLED_BACK), `${viewer} got uncommitted data`).toBe(false);
      if (viewer === "bob")
        expect(line.received.includes(MEMBERS_ONLY), "bob got what he may not see").toBe(false);
      person.checkDrafts();
      person.checkState();
      const fresh = await startServer(
        this.#database,
        { ...this.#hooks, assumed: person.states() },
        this.#errors,
      );
      const rendering = renderComponent(fresh.page(), { live: fresh.live, viewer: { id: viewer } });
      const { container } = await rendering.finally(() => fresh.live.close());
      expect(outline(page.document), `${viewer}'s page equals a fresh render`).toBe(outline(container));
    }
  }

  #note(text: string): void {
    this.trace.push(`${Math.round(performance.now() - this.#startedAt)} ${text}`);
  }
}

/** One node a line, with attributes in order. The bound field's value is checked as a draft. */
function outline(within: ParentNode): string {
  const lines = (node: Node, indent: string): string[] => {
    if (node.nodeType !== 1) return [indent + node.nodeValue];
    const element = node as Element;
    const names = element.getAttribute("name") === "query" ? [] : element.getAttributeNames().sort();
    const tag = [element.localName, ...names.map((name) => `${name}=${element.getAttribute(name)}`)];
    return [indent + tag.join(" "), ...[...node.childNodes].flatMap((child) => lines(child, `${indent}  `))];
  };
  return lines(withoutMarkers(within.querySelector("main") as Element), "").join("\n");
}

/** Plays a schedule, and throws if a promise was broken. With `TRACE` set, the error tells all that happened. */
export async function play(setting: Setting, schedule: Schedule): Promise<void> {
  const world = new World(setting, schedule);
  try {
    await world.run();
  } catch (error) {
    const trace = world.trace.join("\n").replace(/([\w-]{10})[\w-]*\.[\w.-]{34,}([\w-]{4})/g, "$1…$2");
    if (process.env.TRACE) (error as Error).message += `\n${trace}`;
    throw error;
  } finally {
    await world.close();
  }
}

import type { Page } from "hono-live/testing";
import { expect } from "vitest";
import * as user from "../../src/testing/user.ts";
import type { Line } from "./line.fixture.ts";
import { LASTING_TASKS } from "./schedule.fixture.ts";

/** The instances that are in the page whatever is written. */
const LASTING = ["board", "panel", "footer", "filter", ...LASTING_TASKS.map((id) => `board ${id}`)];

/** What was done to one loaded document. */
interface Done {
  clicks: { id: string; name: string; does: string }[];
  drafts: Map<HTMLInputElement, { name: string; text: string }>;
  submitted: Set<HTMLInputElement>;
}

const nameAt = (element: Element) => element.closest("[data-name]")?.getAttribute("data-name") as string;

/** Acts in a page without waiting for anything, and remembers what the page must therefore keep. */
export class Person {
  readonly #done = new WeakMap<Document, Done>();
  #count = 0;

  constructor(
    readonly viewer: string,
    readonly page: Page,
    readonly line: Line,
  ) {}

  get done(): Done {
    const { document } = this.page;
    if (!this.#done.has(document))
      this.#done.set(document, { clicks: [], drafts: new Map(), submitted: new Set() });
    return this.#done.get(document) as Done;
  }

  get settled(): boolean {
    const { document, window } = this.page;
    const isIdle = window.eval('window[Symbol.for("hono-live")].isIdle()');
    return isIdle && document.documentElement.dataset.live === "connected" && !this.line.silent;
  }

  click(pick: number): string {
    const button = this.#pick<HTMLElement>("button", pick);
    const [does = "", owner] = (button.dataset.does as string).split(" ");
    const click = { id: this.#nextId(), name: owner ?? nameAt(button), does };
    this.done.clicks.push(click);
    this.#marking(button, click.id, () => user.click(button));
    return `${click.id}: ${does} in ${click.name}`;
  }

  type(pick: number): string {
    const field = this.#pick<HTMLInputElement>("input:not([type])", pick);
    user.fill(field, `${field.value}+${this.#nextId()}`);
    this.done.drafts.set(field, { name: nameAt(field), text: field.value });
    return `${field.value} in ${nameAt(field)}`;
  }

  submit(pick: number): string {
    const field = this.#pick<HTMLInputElement>("input[name=title]", pick);
    this.done.drafts.delete(field);
    this.done.submitted.add(field);
    this.#marking(field.form as HTMLFormElement, this.#nextId(), () => user.submit(field));
    return nameAt(field);
  }

  /** The state that the page shows, by instance. */
  states(): Map<string, Record<string, unknown>> {
    const marked = [...this.page.document.querySelectorAll<HTMLElement>("[data-state]")];
    return new Map(marked.map((element) => [nameAt(element), JSON.parse(element.dataset.state as string)]));
  }

  checkDrafts(): void {
    const { drafts, submitted } = this.done;
    for (const [field, { name, text }] of drafts) {
      if (field.isConnected || LASTING.includes(name))
        expect(field.isConnected && field.value, `${this.viewer}'s draft in ${name}`).toBe(text);
    }
    for (const field of this.page.document.querySelectorAll<HTMLInputElement>("input[name=title]")) {
      if (!drafts.has(field) && !submitted.has(field))
        expect(field.value, `${this.viewer}'s untouched field in ${nameAt(field)}`).toBe(field.defaultValue);
    }
  }

  checkState(): void {
    const { clicks, drafts } = this.done;
    const states = this.states();
    for (const name of LASTING) {
      const own = (does: string) => clicks.filter((click) => click.name === name && click.does === does);
      const counted = own("count").filter(({ id }) => !this.line.lossy || this.line.answered.has(id));
      const query = [...drafts].find(([field]) => field.name === "query")?.[1].text ?? "";
      const expected = { count: counted.length, open: own("open").length % 2 === 1, query };
      const state = states.get(name) ?? {};
      const kept = Object.entries(expected).filter(([key]) => key in state);
      expect(state, `${this.viewer}'s state of ${name}`).toMatchObject(Object.fromEntries(kept));
    }
  }

  #pick<T extends Element>(selector: string, pick: number): T {
    const all = this.page.document.querySelectorAll<T>(selector);
    return all[pick % all.length] as T;
  }

  #nextId(): string {
    return `${this.viewer}${++this.#count}`;
  }

  /** The action reads the mark from its event, so that the server can say which click it ran for. */
  #marking(element: HTMLElement, id: string, act: () => void): void {
    element.setAttribute("data-click", id);
    act();
    element.removeAttribute("data-click");
  }
}

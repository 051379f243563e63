import type { Source } from "../changes/source.ts";
import { badOption, notRegistered, registeredTwice, wrappedComponent } from "../errors.ts";
import { checkPlainStatics, type Definition, define } from "./definition.ts";
import { LiveList } from "./live-list.ts";
import { LIVE_STATICS, type PlainStatics } from "./statics.ts";
import type { Component } from "./types.ts";

/** No app's key can be this. */
const LIST_NAME = "<LiveList>";

export const nameOf = (component: Component): string =>
  (component as PlainStatics).displayName || component.name || "An anonymous component";

/** Whether Preact's `memo` or `forwardRef` made it. */
const isWrapper = (component: Component & { type?: unknown }): boolean =>
  "$$typeof" in component || typeof component.type === "function";

/** The live components of one app. */
export class Registry {
  readonly list: Definition;
  readonly #byName = new Map<string, Definition>();
  /** `null` for a plain component that has been checked. */
  readonly #byComponent = new WeakMap<Component, Definition | null>();
  /** How many statics each had when it was listed, until the first use. */
  readonly #unused = new Map<Definition, number>();
  readonly #source: Source | undefined;

  constructor(components: Record<string, Component>, source: Source | undefined) {
    if (typeof components !== "object" || components === null || Array.isArray(components)) {
      throw badOption("createLive({ components })", "an object of components, such as { TaskList, TaskRow }");
    }
    this.#source = source;
    this.list = this.#add(LIST_NAME, LiveList as Component);
    for (const [name, component] of Object.entries(components)) {
      if (component === LiveList) continue;
      if (typeof component !== "function" || component.prototype?.render || name === LIST_NAME) {
        const cycle =
          component === undefined ? ". If its file imports this one, declare it with `function`" : "";
        throw badOption(`createLive({ components }).${name}`, `a function component${cycle}`);
      }
      if (isWrapper(component)) throw wrappedComponent(name);
      this.#add(name, component);
    }
  }

  named(name: string): Definition | undefined {
    if (this.#unused.size) this.#complete();
    return this.#byName.get(name);
  }

  listed(component: Component): Definition | undefined {
    if (this.#unused.size) this.#complete();
    return this.#byComponent.get(component) ?? undefined;
  }

  /** The definition of a component that is about to be rendered, or null for a sound plain one. */
  check(component: Component): Definition | null {
    if (this.#unused.size) this.#complete();
    const known = this.#byComponent.get(component);
    if (known !== undefined) return known;
    const liveStatic = LIVE_STATICS.find((name) => name in component);
    if (liveStatic) throw notRegistered(nameOf(component), `has ${liveStatic}`);
    // `forwardRef` calls the function itself, which would skip its `authorize`.
    const { render } = component as { render?: Component };
    const inner = render && this.#byComponent.get(render);
    if (inner) throw wrappedComponent(inner.name);
    checkPlainStatics(nameOf(component), component as PlainStatics);
    this.#byComponent.set(component, null);
    return null;
  }

  /** In an import cycle, `createLive` gets a hoisted function whose file has yet to set its statics. */
  #complete(): void {
    for (const [definition, count] of this.#unused) {
      const { name, component } = definition;
      if (Object.keys(component).length !== count) this.#define(name, component);
      this.#unused.delete(definition);
    }
  }

  #add(name: string, component: Component): Definition {
    const earlier = this.#byComponent.get(component);
    if (earlier) throw registeredTwice(earlier.name, name);
    const definition = this.#define(name, component);
    this.#unused.set(definition, Object.keys(component).length);
    return definition;
  }

  #define(name: string, component: Component): Definition {
    const definition = define(name, component, this.#source);
    this.#byName.set(name, definition);
    this.#byComponent.set(component, definition);
    return definition;
  }
}

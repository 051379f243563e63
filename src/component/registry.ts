import type { Source } from "../changes/source.ts";
import { badOption, lateStatic, notRegistered, registeredTwice } from "../errors.ts";
import { checkPlainStatics, type Definition, define } from "./definition.ts";
import { LiveList } from "./live-list.ts";
import { LIVE_STATICS, type PlainStatics } from "./statics.ts";
import type { Component } from "./types.ts";

/** No app's key can be this. */
const LIST_NAME = "<LiveList>";

export const nameOf = (component: Component): string =>
  (component as PlainStatics).displayName || component.name || "An anonymous component";

/** The live components of one app. */
export class Registry {
  readonly list: Definition;
  readonly #byName = new Map<string, Definition>();
  /** `null` for a plain component that has been checked. */
  readonly #byComponent = new WeakMap<Component, Definition | null>();
  /** The statics that each had when it was listed, until the first use shows that none came later. */
  readonly #listedWith = new Map<Definition, string[]>();

  constructor(components: Record<string, Component>, source: Source | undefined) {
    if (typeof components !== "object" || components === null || Array.isArray(components)) {
      throw badOption("createLive({ components })", "an object of components, such as { TaskList, TaskRow }");
    }
    this.list = this.#add(LIST_NAME, LiveList as Component, source);
    for (const [name, component] of Object.entries(components)) {
      if (component === LiveList) continue;
      if (typeof component !== "function" || component.prototype?.render || name === LIST_NAME) {
        throw badOption(`createLive({ components }).${name}`, "a function component");
      }
      this.#add(name, component, source);
    }
  }

  named(name: string): Definition | undefined {
    if (this.#listedWith.size) this.#checkComplete();
    return this.#byName.get(name);
  }

  listed(component: Component): Definition | undefined {
    return this.#byComponent.get(component) ?? undefined;
  }

  /** The definition of a component that is about to be rendered, or null for a sound plain one. */
  check(component: Component): Definition | null {
    if (this.#listedWith.size) this.#checkComplete();
    const known = this.#byComponent.get(component);
    if (known !== undefined) return known;
    const liveStatic = LIVE_STATICS.find((name) => name in component);
    if (liveStatic) throw notRegistered(nameOf(component), `has ${liveStatic}`);
    checkPlainStatics(nameOf(component), component as PlainStatics);
    this.#byComponent.set(component, null);
    return null;
  }

  /** In an import cycle, `createLive` gets a hoisted function whose file has not yet run. */
  #checkComplete(): void {
    for (const [{ name, component }, keys] of this.#listedWith) {
      const late = Object.keys(component).find((key) => !keys.includes(key));
      if (late) throw lateStatic(name, late);
    }
    this.#listedWith.clear();
  }

  #add(name: string, component: Component, source: Source | undefined): Definition {
    const earlier = this.#byComponent.get(component);
    if (earlier) throw registeredTwice(earlier.name, name);
    const definition = define(name, component, source);
    this.#listedWith.set(definition, Object.keys(component));
    this.#byName.set(name, definition);
    this.#byComponent.set(component, definition);
    return definition;
  }
}

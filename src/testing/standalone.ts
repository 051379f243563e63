import { randomBytes } from "node:crypto";
import type { Row, Source, SourceTable } from "../changes/source.ts";
import { type Definition, define } from "../component/definition.ts";
import { nameOf, Registry } from "../component/registry.ts";
import { LIVE_STATICS } from "../component/statics.ts";
import type { Component } from "../component/types.ts";
import { listNeedsLive } from "../errors/testing.ts";
import type { Server } from "../http/server.ts";
import { createLive, serverOf } from "../live.ts";

// What `renderComponent` renders with when it is given no `live`.

const COLUMNS = Symbol.for("drizzle:Columns");

/** A table that holds the rows that were passed as props, and no others. */
function tableOfProps(table: object): SourceTable {
  const rows: Row[] = [];
  const name = "props";
  return {
    name,
    fields: Object.keys((table as Record<symbol, object>)[COLUMNS] ?? {}),
    keyOf: (row) => String(rows.includes(row) ? rows.indexOf(row) : rows.push(row) - 1),
    dependencyOn: () => ({ topic: name }),
    load: async (keys) => new Map(keys.map((key) => [key, rows[Number(key)] as Row])),
    list() {
      throw listNeedsLive();
    },
  };
}

const source: Source = {
  table: tableOfProps,
  dependenciesOn: () => [],
  // Nothing is committed to it and nothing is held open.
  listen() {},
  settle: () => undefined,
  async close() {},
};

/** Takes every component that has a live static as listed. */
class OpenRegistry extends Registry {
  readonly #met = new Map<Component, Definition>();

  override named(name: string): Definition | undefined {
    return super.named(name) ?? [...this.#met.values()].find((definition) => definition.name === name);
  }

  override listed(component: Component): Definition | undefined {
    const known = super.listed(component) ?? this.#met.get(component);
    if (known || !LIVE_STATICS.some((key) => key in component)) return known;
    const name = nameOf(component);
    const definition = define(this.named(name) ? `${name}${this.#met.size}` : name, component, source);
    this.#met.set(component, definition);
    return definition;
  }

  override check(component: Component): Definition | null {
    return this.listed(component) ?? super.check(component);
  }
}

export function standaloneServer(): Server {
  const live = createLive({ source, components: {}, secret: randomBytes(32).toString("base64") });
  const server = serverOf(live) as Server;
  return { ...server, renderer: { ...server.renderer, registry: new OpenRegistry({}, source) } };
}

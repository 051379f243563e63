import type { ComponentChildren } from "preact";
import { badPreviewName, badScenario } from "../errors/previews.ts";
import { humanise } from "../humanise.ts";

type Render = () => ComponentChildren | Promise<ComponentChildren>;

/** Scenarios by component, then by name. */
export type Scenarios = Record<string, Record<string, Render>>;

/** Something that the gallery shows in its frame: one scenario, one component's, or all. */
export interface Entry {
  readonly title: string;
  /** Below the gallery's own. */
  readonly path: string;
}

export interface Scenario extends Entry {
  readonly component: string;
  readonly render: Render;
}

export interface Group extends Entry {
  readonly scenarios: readonly Scenario[];
}

export function catalog(scenarios: Scenarios): Group[] {
  return entries(scenarios, "list").map(([component, renders]) => {
    const path = `/${encodeURIComponent(component)}`;
    return {
      title: component,
      path,
      scenarios: entries(renders, component).map(([name, render]) => {
        if (typeof render !== "function") throw badScenario(`${component}.${name}`);
        return { component, title: humanise(name), path: `${path}/${encodeURIComponent(name)}`, render };
      }),
    };
  });
}

export function everything(groups: readonly Group[]): Group {
  return { title: "All scenarios", path: "/_all", scenarios: groups.flatMap((group) => group.scenarios) };
}

function entries<T>(record: Record<string, T>, where: string): [string, T][] {
  if (typeof record !== "object" || record === null || Array.isArray(record)) throw badScenario(where);
  const clash = Object.keys(record).find((name) => /^([_.]|$)/.test(name));
  if (clash !== undefined) throw badPreviewName(clash);
  return Object.entries(record);
}
